"""The methods, as they stand on the board. The lessons print this source."""
