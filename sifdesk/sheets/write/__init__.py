"""Writes the books, the ledger and other records as spreadsheets."""
