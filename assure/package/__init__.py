"""Submission packages, and their re-check."""
