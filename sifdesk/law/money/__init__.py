"""The sections of the Act that move money, as pure functions."""
