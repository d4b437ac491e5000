"""The words that the terminal and the report share. They decide nothing: they read the judgement."""
