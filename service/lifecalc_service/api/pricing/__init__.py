"""PricingService."""
