"""From text to plain lines, and from lines to rows of cells."""
