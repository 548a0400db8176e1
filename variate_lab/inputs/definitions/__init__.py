"""Reading the text of a typed distribution: its pieces, its range and its parameters."""
