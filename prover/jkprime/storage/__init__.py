"""Atomic files, locks and SQLite. Nothing here knows what it stores."""
