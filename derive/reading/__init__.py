"""Tableaux from files."""
