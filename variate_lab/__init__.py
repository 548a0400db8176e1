"""What the lessons stand on and are shown by: inputs, the stage, the player and its hosts."""
