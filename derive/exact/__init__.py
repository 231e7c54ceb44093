"""Exact real algebraic numbers: names for them, arithmetic, signs and rounding."""
