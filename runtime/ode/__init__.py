"""The solver for ordinary differential equations."""
