"""Meshes: their cells, how those are joined, and their sizes."""
