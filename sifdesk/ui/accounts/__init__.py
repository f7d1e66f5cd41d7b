"""The Accounts screen: the financial statements, and the work of a financial year."""
