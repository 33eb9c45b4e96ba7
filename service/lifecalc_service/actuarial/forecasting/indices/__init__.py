"""Time-series models of period and cohort indices."""
