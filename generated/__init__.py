"""Kernels for the common schemes. `make generate` writes them; do not edit."""
