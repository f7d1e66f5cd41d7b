"""The tea desk's screen and settings."""
