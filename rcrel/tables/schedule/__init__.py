"""From cells to beams, and from beams to a table of results."""
