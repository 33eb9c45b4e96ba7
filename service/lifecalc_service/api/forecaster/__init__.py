"""ForecasterService."""
