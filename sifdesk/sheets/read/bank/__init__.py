"""Reads bank statements: camt.053, MT940, or any spreadsheet."""
