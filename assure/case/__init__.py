"""The case file and the profile file: read, validated, and able to say where each value stands."""
