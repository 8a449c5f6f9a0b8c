"""E(y) = log of the integral of exp(-<y, X>), with its derivatives, as balls."""
