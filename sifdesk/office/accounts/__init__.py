"""The financial year: closing, the statements, journal entries, the registers and the codes."""
