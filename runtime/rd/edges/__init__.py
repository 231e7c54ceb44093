"""The graph of nodes on which the edge scheme runs, and its kernel."""
