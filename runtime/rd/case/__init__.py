"""What the user states: the tables of a case, its formulas and its file."""
