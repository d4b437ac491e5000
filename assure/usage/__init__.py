"""Drawing demands from an operational profile, and running them against a harness."""
