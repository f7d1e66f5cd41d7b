"""The window: a folder for each screen, and `kit` for what they share."""
