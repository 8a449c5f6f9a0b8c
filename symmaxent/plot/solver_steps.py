"""A solver's progress, from the steps that `solve(..., on_step=steps.append)` collects."""

import math
from collections.abc import Sequence

import numpy as np
from flint import arb
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from symmaxent.errors import InputError
from symmaxent.solvers.objective import Step

_COLLECT = "collect them with solve(..., on_step=steps.append)"


def ellipsoid_path(steps: Sequence[Step], *, ax: Axes | None = None) -> Axes:
    """The ellipses and their centres, from dark to light, for a problem in two variables. Slice `steps` to zoom."""
    if not steps or any(step.axes is None or len(step.point) != 2 for step in steps):
        raise InputError(f"this picture needs steps of the ellipsoid in two variables, as for a qutrit; {_COLLECT}")
    ax = ax or plt.subplots(figsize=(5, 4), layout="constrained")[1]
    angles = np.linspace(0, 2 * np.pi, 121)
    centres = np.array([[float(entry) for entry in step.point] for step in steps])
    for step, centre, colour in zip(steps, centres, plt.get_cmap("viridis")(np.linspace(0, 0.9, len(steps)))):
        assert step.axes is not None
        axes = np.array([float(entry) for entry in step.axes.entries()]).reshape(2, 2)
        ax.plot(*(centre[:, None] + axes @ [np.cos(angles), np.sin(angles)]), color=colour, linewidth=1)
        ax.plot(*centre, "o", color=colour, markersize=3, zorder=3)
    ax.plot(*centres.T, color="grey", linewidth=0.6)
    ax.set(xlabel="first variable", ylabel="second variable", title=f"steps {steps[0].number} to {steps[-1].number}")
    ax.set_aspect("equal", "datalim")
    return ax


def bounds(steps: Sequence[Step], *, ax: Axes | None = None) -> Axes:
    """How far each proved bound may still be from the value, against the step."""
    if not steps or not (steps[-1].upper - steps[-1].lower).is_finite():
        raise InputError(f"this picture needs a solver's steps, ending in two finite bounds; {_COLLECT}")
    ax = ax or plt.subplots(figsize=(5, 3.5), layout="constrained")[1]
    last, numbers = steps[-1], [step.number for step in steps]
    marker = "o" if len(steps) < 30 else None
    ax.plot(numbers, [_log10(step.upper - last.lower) for step in steps], marker=marker, label="upper bound")
    ax.plot(numbers, [_log10(last.upper - step.lower) for step in steps], marker=marker, label="lower bound")
    ax.set(xlabel="step", ylabel="log10 of the distance from the value")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend()
    return ax


def _log10(distance: arb) -> float:
    return float(distance.log()) / math.log(10) if distance.is_finite() and distance > 0 else math.nan
