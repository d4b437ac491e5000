"""Submission packages, their re-check, and what a change did to a case."""
