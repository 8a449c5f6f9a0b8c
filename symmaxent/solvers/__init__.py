"""Certified minimisers of a convex function. They know no domain."""
