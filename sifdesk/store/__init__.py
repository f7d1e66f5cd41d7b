"""The database: its tables, its migrations and the journal through which all is written."""
