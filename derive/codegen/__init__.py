"""From exact schemes to the Cython source of kernels."""
