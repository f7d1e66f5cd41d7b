"""The Visits screen: the day's list, the rounds, and what the visits found."""
