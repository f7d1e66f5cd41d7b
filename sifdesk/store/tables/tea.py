"""The tea desk."""
