"""What a visitor can take away."""
