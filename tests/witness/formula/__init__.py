"""Formulas as trees: their calculus, their values, and their spellings."""
