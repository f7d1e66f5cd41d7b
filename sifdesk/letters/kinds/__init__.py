"""One module for each family of letters. A new letter goes here."""
