"""Several cases under the author's own argument: its standing, its budgets and the joint confidence."""
