"""The server, the frame around every page, and a visitor's session."""
