"""What the kernels of ODEs and of conservation laws share."""
