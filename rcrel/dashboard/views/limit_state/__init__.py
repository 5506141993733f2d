"""The page of one limit state, and its detail views."""
