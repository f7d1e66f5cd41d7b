"""Turns journal entries into outgoing changes, and incoming changes into rows."""
