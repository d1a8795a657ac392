"""From models, costs and blockers to a verdict."""
