"""FORM's search."""
