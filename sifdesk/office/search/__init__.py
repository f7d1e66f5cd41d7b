"""Finds any record from Ctrl+K, and suggests names while a user types."""
