"""A user's own limit state: formulas as text, their variables, and the checked solution."""
