"""Jinja2 templates for kernels and exports. They lay out; they do not compute."""
