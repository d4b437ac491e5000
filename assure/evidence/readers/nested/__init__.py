"""Records that hold other values: those of JSON Lines, and those that `records` finds in a JSON or XML document."""
