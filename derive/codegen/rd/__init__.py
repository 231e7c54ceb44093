"""The compiler of the residual distribution kernels. `module.py` runs its stages in turn."""
