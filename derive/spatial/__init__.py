"""Reference elements, quadrature, and conservation laws with their entropy pairs."""
