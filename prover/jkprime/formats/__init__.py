"""Certificates, journals, triples and Coq files: written and read."""
