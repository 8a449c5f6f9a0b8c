"""Certificates: a claim, its input and a witness from which it can be proved again."""
