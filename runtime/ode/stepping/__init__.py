"""Runs the step loop on a problem."""
