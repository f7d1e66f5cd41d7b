"""Plots: where each holding lies, and the files that say so."""
