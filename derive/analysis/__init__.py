"""What can be proved of a scheme: its order, stability and error constants."""
