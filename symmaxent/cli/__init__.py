"""The `symmaxent` command."""
