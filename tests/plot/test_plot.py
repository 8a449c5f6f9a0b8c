import numpy as np
import pytest
from matplotlib.figure import Figure

import symmaxent as sm
from symmaxent import plot


@pytest.fixture
def ax():
    return Figure().subplots()


def steps_of(n, method):
    steps = []
    sm.solve(sm.Projections(n, 1), range(1, n + 1), 30, method, normalize=True, on_step=steps.append)
    return steps


def test_draws_land_where_the_bloch_sphere_is_labelled(ax):
    law = sm.ComplexBingham([[0, -2j], [2j, 1]])
    plot.bloch_density(law, np.array([[1, 0], [1, 1j]]) / np.sqrt([[1], [2]]), ax=ax)
    labels = {text.get_text(): text.get_position() for text in ax.texts}
    assert np.allclose(ax.collections[-1].get_offsets()[1], labels["$|{+i}\\rangle$"])
    assert ax.collections[0].zmax == pytest.approx(law.pdf(np.linalg.eigh(law.B)[1][:, -1]), rel=0.01)


def test_the_simplex_marks_the_mean(ax):
    plot.simplex_density(sm.solve(sm.Projections(3, 1), [0.2, 0.6, 0.2]), ax=ax)
    assert np.allclose(ax.lines[-1].get_xydata(), [[0.7, 0.2 * np.sqrt(0.75)]])


def test_the_ellipses_shrink(ax):
    plot.ellipsoid_path(steps_of(3, "ellipsoid")[:40], ax=ax)
    widths = [np.ptp(line.get_xdata()) for line in ax.lines if len(line.get_xdata()) > 100]
    assert len(widths) == 40
    assert widths[-1] < widths[0] / 100


@pytest.mark.parametrize("method", ["newton", "ellipsoid"])
def test_the_bounds_close_in(method, ax):
    for line in plot.bounds(steps_of(3, method), ax=ax).lines:
        assert (np.diff(line.get_ydata()) <= 1e-9).all()
        assert line.get_ydata()[-1] < -30


def test_refusals(ax):
    for call in (
        lambda: plot.bloch_density(sm.ComplexBingham([0, 1, 2]), ax=ax),
        lambda: plot.simplex_density(sm.solve(sm.Projections(3, 2), [0.6, 0.7, 0.7]), ax=ax),
        lambda: plot.ellipsoid_path(steps_of(3, "newton"), ax=ax),
        lambda: plot.bounds([], ax=ax),
    ):
        with pytest.raises(sm.InputError, match="this picture needs"):
            call()
