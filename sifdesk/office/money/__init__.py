"""The ledger, collecting and paying."""
