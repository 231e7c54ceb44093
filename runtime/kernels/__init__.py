"""Finding, building, caching and loading compiled kernels."""
