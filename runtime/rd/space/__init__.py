"""The discretisation in space, on one process's part of the mesh."""
