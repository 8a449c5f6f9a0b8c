import runpy

import pytest
import sympy

from derivations.support.checker import Derivation
from derivations.support.integrals import integral
from tests.support import ROOT

FOLDER = ROOT / "derivations"
SCRIPTS = sorted(path.name for path in FOLDER.glob("*.py"))
x, y = sympy.symbols("x y", real=True)


@pytest.mark.parametrize("name", SCRIPTS)
def test_each_derivation_runs_and_is_listed(name, monkeypatch, capsys):
    monkeypatch.syspath_prepend(FOLDER)
    runpy.run_path(str(FOLDER / name), run_name="__main__")
    printed = capsys.readouterr().out
    assert "\nScope: " in printed
    assert printed.count(" ... ok\n") >= 2
    assert f"({name})" in (FOLDER / "README.md").read_text()


@pytest.mark.parametrize(
    "step",
    [
        lambda steps: steps.equal("", (x + y) ** 2, x**2 + y**2),
        lambda steps: steps.equal("", sympy.exp(x + y), sympy.exp(x) + sympy.exp(y)),
        lambda steps: steps.equal("", sympy.exp(x), sympy.exp(x) + sympy.Rational(1, 10**99)),
        lambda steps: steps.equal("", sympy.sqrt(x**2), x),
        lambda steps: steps.equal("", sympy.Float(0.5), sympy.S.Half),
        lambda steps: steps.equal("", sympy.oo, sympy.oo),
        lambda steps: steps.equal("", [x, y], [x]),
        lambda steps: steps.all_equal("", [(x, x), (x, y)]),
        lambda steps: steps.all_equal("", []),
        lambda steps: steps.true("", x > 0),
        lambda steps: steps.different("", sympy.sin(x) ** 2, 1 - sympy.cos(x) ** 2, {x: 1}),
        lambda steps: steps.different("", 1 / x, 1, {x: 0}),
    ],
)
def test_the_checker_rejects_a_wrong_step(step):
    with pytest.raises(SystemExit) as caught:
        step(Derivation("wrong", "nothing"))
    assert caught.value.code == 1


def test_a_misprint_in_the_library_would_be_caught(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    monkeypatch.setattr("symmaxent.symbolic.matrices.projection_constant", lambda n, rank: sympy.factorial(n))
    with pytest.raises(SystemExit):
        runpy.run_path(str(FOLDER / "rank_one_value.py"))


def test_the_quick_integrator_against_sympys():
    integrand = (1 - x) ** 3 * sympy.exp(2 * x - y) + x * y
    assert sympy.expand(integral(integrand, x, y, 2) - sympy.integrate(integrand, (x, y, 2))) == 0
