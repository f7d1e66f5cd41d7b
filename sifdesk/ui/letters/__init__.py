"""The Letters screen."""
