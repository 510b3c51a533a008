"""The `jkprime` command: everything that reads arguments or talks to a terminal."""

from jkprime.cli.command import main

__all__ = ["main"]
