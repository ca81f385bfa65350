"""From a front to a decision: filters, and aids to choosing that explain themselves."""
