"""The lines of formats that serve more than one kind of instrument, split into their fields."""
