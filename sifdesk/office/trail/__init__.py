"""The readers of the journal: history, audit and verification."""
