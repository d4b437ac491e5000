"""The verdict, the confidence and the digest that a report gives beside the fixed labels of the built-in templates.

No other words are read: a house cover may have a box marked "Rejected", and that is no verdict.
"""
