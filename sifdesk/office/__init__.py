"""Use cases: one function, one transaction. The window and the command line call the same."""
