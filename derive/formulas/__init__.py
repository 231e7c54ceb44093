"""The parser of what users type: numbers and formulas. Nothing is evaluated as code."""
