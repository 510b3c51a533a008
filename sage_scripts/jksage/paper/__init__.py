"""The paper's claims, each with the computation that recomputes it."""
