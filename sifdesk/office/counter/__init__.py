"""What a clerk tells a planter at the counter: where they stand, why, and what has happened."""
