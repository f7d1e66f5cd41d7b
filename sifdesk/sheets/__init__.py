"""Books in and out, as spreadsheets."""
