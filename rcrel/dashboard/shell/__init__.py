"""What surrounds every page, and a visitor's session."""
