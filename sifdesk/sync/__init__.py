"""Stations, and the bundles that they exchange."""
