"""Bank statements, and reconciling them with the ledger."""
