"""The linear algebra of implicit sweeps, for a kernel that has none of its own."""
