"""The Board's decisions, claims and appeals."""
