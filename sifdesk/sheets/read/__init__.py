"""Turns the cells of a spreadsheet into rows of the books."""
