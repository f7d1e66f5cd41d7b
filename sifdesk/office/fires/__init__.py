"""Fires from report to decision, and routine visits."""
