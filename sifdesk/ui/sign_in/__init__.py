"""Signing in, and locking an idle window."""
