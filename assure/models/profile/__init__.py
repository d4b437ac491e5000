"""The mathematics of an operational profile."""
