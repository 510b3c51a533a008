"""From an index to a verdict and its certificate, with retries and checkpoints."""
