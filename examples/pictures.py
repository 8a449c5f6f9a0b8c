"""Draw the README's picture: python examples/pictures.py OUT.png. Needs the extra symmaxent[plot]."""

import sys

from matplotlib.figure import Figure

import symmaxent as sm
from symmaxent import plot

figure = Figure(figsize=(8.4, 3.5), layout="constrained")
left, right = figure.subplots(1, 2)
qubit = sm.solve(sm.Projections(2, 1), [["0.7", "0.1-0.2j"], ["0.1+0.2j", "0.3"]]).distribution
qutrit = sm.solve(sm.Projections(3, 1), ["0.5", "0.3", "0.2"]).distribution
plot.bloch_density(qubit, qubit.sample(300, rng=0), ax=left).set_title("a qubit")
plot.simplex_density(qutrit, qutrit.sample(300, rng=0), ax=right).set_title("a qutrit", pad=14)
if len(sys.argv) != 2:
    sys.exit("name the file to write, as in: python examples/pictures.py densities.png")
figure.savefig(sys.argv[1], dpi=100)
