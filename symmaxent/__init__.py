"""Certified maximum-entropy distributions on continuous domains."""

__version__ = "0.1.0"
