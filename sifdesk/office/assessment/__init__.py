"""Drafts, stores, explains and corrects the assessment of a crop year."""
