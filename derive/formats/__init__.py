"""Reading what users type, and writing what they ask for."""
