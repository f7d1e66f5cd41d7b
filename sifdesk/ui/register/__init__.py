"""The Register screen."""
