"""Reads cases from a git revision or work tree. Nothing here assesses or judges them."""
