"""The table [data] of a case: measured values as functions, for its formulas."""
