"""The kinds of model, each a `Kind` that the registry names."""
