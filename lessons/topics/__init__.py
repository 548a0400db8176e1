"""One folder a lesson: its reading, its examples and its film."""
