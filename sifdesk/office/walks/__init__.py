"""Finds the land that a GPS file encloses, as receivers really record it."""
