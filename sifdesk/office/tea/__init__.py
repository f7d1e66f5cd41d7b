"""The tea desk's use cases."""
