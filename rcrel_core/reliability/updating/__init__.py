"""What tests, a survived load and time do to a reliability."""
