"""The parts that scenes are built from: axes, piles, figures, labels and running estimates."""
