"""Finds what each earlier part became. Names and ids are not trusted, because a change may reuse them."""
