"""The field, the sequences, the curves, the symbols and the tables. No files, and no printing."""
