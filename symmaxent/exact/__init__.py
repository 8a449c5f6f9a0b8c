"""Whatever a user passes, as exact rationals."""
