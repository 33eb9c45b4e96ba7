"""The transports, and all that stands between them and a call."""
