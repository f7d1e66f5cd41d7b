"""Imports files into the books, keeps the originals, and undoes an import."""
