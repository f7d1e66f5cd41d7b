"""The Board's decisions, event years, claims, appeals, refiners and reports."""
