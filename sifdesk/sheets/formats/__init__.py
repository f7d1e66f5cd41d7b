"""Turns the bytes of each file format into cells, and cells into bytes."""
