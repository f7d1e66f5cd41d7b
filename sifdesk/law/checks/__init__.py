"""What should be looked at before the Board signs."""
