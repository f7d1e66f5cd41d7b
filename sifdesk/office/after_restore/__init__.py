"""A supervisor goes through what a restore dropped, which lifts the hold on payments."""
