"""The Board's work: decisions, claims, appeals, event years and its report."""
