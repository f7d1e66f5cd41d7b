"""Premiums, compensation and letters under the Sugar Insurance Fund Act of Mauritius."""

__version__ = "0.2.0"
