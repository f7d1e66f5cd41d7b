"""What this season will cost, and whether the Fund will last."""
