"""The Map screen, and the work on plots that is done from it."""
