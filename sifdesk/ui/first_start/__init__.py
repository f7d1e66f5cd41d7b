"""Chooses the database: the first start, the connection screen and the Server settings."""
