"""Reference elements, quadrature rules and their matrices."""
