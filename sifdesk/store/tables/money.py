"""The ledger, collections and payments."""
