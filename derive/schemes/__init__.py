"""Schemes as frozen data: nodes, weights, the DeC family and Butcher tableaux."""
