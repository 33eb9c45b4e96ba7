"""The calls: for each, a module with its `Request` model and its `handle` function."""
