"""The `jkcheck` command: its options and its output."""

from jkcheck.cli.command import main as main
