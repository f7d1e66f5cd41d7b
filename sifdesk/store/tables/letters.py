"""Letters issued, and the Board's own wording."""
