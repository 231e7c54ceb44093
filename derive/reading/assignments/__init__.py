"""From the assignments in a text to named arrays. Nothing is run."""
