"""Checks on what the user gives, and on what their functions return."""
