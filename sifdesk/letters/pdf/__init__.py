"""Draws a letter as a PDF. Nothing here reads the office's records."""
