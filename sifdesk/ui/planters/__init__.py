"""The Planters screen, and a planter's page."""
