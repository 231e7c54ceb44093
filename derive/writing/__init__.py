"""Schemes and reports as text, LaTeX, JSON, source code and plots."""
