"""From the bytes of a file to the claims in it. Nothing is decided here."""
