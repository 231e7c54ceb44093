"""The kernels of the ODE solvers."""
