"""The length of a step, and its sweeps."""
