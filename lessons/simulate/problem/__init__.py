"""Reading a typed problem: its variables, their distributions, and the question about them."""
