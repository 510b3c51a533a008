"""What each sequence is: its ring, its values and the constants of its curve."""
