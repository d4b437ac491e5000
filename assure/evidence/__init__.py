"""Reads test results, and applies the rules for what counts."""
