"""TableBuilderService."""
