"""Defines the books, and provides the one checked way to write their rows."""
