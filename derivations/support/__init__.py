"""What the derivations share: the checker, exact integration, and patterns of ties."""
