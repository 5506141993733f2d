"""The page that solves a user's own equation."""
