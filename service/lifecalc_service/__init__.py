"""The lifecalc service. Internal: programs use the `lifecalc` SDK or the wire API."""
