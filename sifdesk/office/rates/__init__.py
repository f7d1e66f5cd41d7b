"""The rates that ship with the program, and those in force in a crop year."""
