"""Sources, and the shore and friction of shallow water. A step sees them as a `Forcing`."""
