"""Backs up and restores an office, and moves it to a server."""
