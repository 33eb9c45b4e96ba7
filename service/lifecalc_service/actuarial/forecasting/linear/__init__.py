"""Models whose predictor is a sum of age, period and cohort terms, and their one engine."""
