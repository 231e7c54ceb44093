"""From rows and named arrays to the one tableau that they make."""
