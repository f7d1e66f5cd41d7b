"""Routine visits: planning a round, making the visits, and settling what they found."""
