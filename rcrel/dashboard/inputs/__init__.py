"""What the user gives: the input panel, uploads and sharing."""
