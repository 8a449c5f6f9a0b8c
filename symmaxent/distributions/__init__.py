"""Densities, samplers and fitting, in doubles."""
