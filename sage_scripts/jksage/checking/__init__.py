"""The second checker: the rules for certificates, arguments and tables, in Sage's arithmetic."""
