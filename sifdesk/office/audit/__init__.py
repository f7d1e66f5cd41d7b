"""Reads the journal: who changed what, and whether anything was altered outside it."""
