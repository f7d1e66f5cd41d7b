"""The window: a package for each screen, and `kit` for what they share."""
