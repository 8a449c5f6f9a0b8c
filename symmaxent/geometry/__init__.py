"""Convex geometry in exact rationals."""
