"""The page for a beam that already stands."""
