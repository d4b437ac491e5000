"""What a change did to a case."""
