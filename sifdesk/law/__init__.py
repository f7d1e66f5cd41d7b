"""The Act as pure functions that yield their own working."""
