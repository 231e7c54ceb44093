"""The end of a step, which sets its entropy right."""
