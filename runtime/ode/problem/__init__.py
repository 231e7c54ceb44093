"""What is to be solved, and how."""
