"""Certified maximum-entropy distributions on continuous domains.

Every enclosure returned contains the true value; what cannot be proved raises `NotProvedError`.
"""

from importlib import import_module
from typing import Any

from symmaxent.balls import pickling
from symmaxent.errors import InputError, LimitError, NotProvedError, SymmaxentError

__version__ = "0.1.0"

pickling.register()

# Names load on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "solve": "solving",
    "solve_many": "batch",
    "Solution": "solution",
    "barycentric_entropy": "entropy",
    "von_neumann_entropy": "von_neumann",
    "entropy_range": "error_bars",
    "entropy_on_support": "support",
    "entropic_barrier": "barrier",
    "hciz": "hciz_integral",
    "Projections": "domains.projections",
    "UnitaryOrbit": "domains.unitary_orbit",
    "Polytope": "domains.polytope",
    "Box": "domains.polytope",
    "Simplex": "domains.polytope",
    "EuclideanBall": "domains.euclidean_ball",
    "FiniteSet": "domains.finite_set",
    "Measure": "domains.measure",
    "GoemansWilliamson": "domains.goemans_williamson",
    "Orthant": "domains.orthant",
    "LorentzCone": "domains.lorentz_cone",
    "SemidefiniteCone": "domains.semidefinite_cone",
    "round_hyperplane": "distributions.rounding",
    "ComplexBingham": "distributions.bingham",
    "ComplexMatrixBingham": "distributions.matrix_bingham",
    "read_arrays": "io.read",
    "certificate": "certificates.make",
    "verify": "certificates.verify",
}

__all__ = ["InputError", "LimitError", "NotProvedError", "SymmaxentError", *_HOMES]


def __getattr__(name: str) -> Any:
    if name in ("symbolic", "plot", "limits"):
        return import_module(f"symmaxent.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'symmaxent' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(f"symmaxent.{_HOMES[name]}"), name)
    return found


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__", "limits", "plot", "symbolic"])
