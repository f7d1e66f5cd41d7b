"""The Tea Tariff as pure functions that yield their own working."""
