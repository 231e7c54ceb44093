"""Shock capturing. A step sees it as a `Capturing`."""
