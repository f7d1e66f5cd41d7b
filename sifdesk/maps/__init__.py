"""What a map shows and where each thing falls on it, shared by the window and by letters."""
