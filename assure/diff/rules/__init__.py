"""The rules that judge a change. `keys.py` says which rule answers for each key of the schemas."""
