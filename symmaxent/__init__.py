"""Certified maximum-entropy distributions on continuous domains.

Every enclosure returned contains the true value; what cannot be proved raises `NotProvedError`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from symmaxent.balls import pickling
from symmaxent.errors import InputError, LimitError, NotProvedError, SymmaxentError

if TYPE_CHECKING:
    from symmaxent.domains.projections import Projections

__version__ = "0.1.0"

pickling.register()

# Names load on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "Projections": "domains.projections",
    "UnitaryOrbit": "domains.unitary_orbit",
    "Solution": "solution",
    "solve": "solving",
    "barycentric_entropy": "entropy",
    "hciz": "hciz_integral",
    "ComplexBingham": "distributions.bingham",
    "ComplexMatrixBingham": "distributions.bingham",
}


def __getattr__(name: str) -> Any:
    if name in ("symbolic", "plot"):
        return import_module(f"symmaxent.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'symmaxent' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(f"symmaxent.{_HOMES[name]}"), name)
    return found
