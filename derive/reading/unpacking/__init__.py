"""From the bytes of a file to its text, its lines or its named arrays."""
