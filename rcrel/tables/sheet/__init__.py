"""From a file's bytes to cells under headings. Nothing in here knows what a row describes."""
