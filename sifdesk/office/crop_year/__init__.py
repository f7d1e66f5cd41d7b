"""Approves a crop year, and says how far each of its seven steps has got."""
