"""Solve the MaxCut relaxation of the Petersen graph with cvxpy, and round it. Needs `pip install cvxpy`."""

import sys

import numpy as np

import symmaxent as sm

try:
    import cvxpy
except ImportError:
    sys.exit("this example needs cvxpy; run 'pip install cvxpy'")

EDGES = [edge for i in range(5) for edge in ((i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5))]

X = cvxpy.Variable((10, 10), PSD=True)
relaxation = cvxpy.Problem(cvxpy.Maximize(sum((1 - X[i, j]) / 2 for i, j in EDGES)), [cvxpy.diag(X) == 1])
relaxation.solve()

signs = sm.round_hyperplane(X.value, 2000, rng=0)
cuts = np.sum([signs[:, i] != signs[:, j] for i, j in EDGES], axis=0)
print(f"relaxation (in floats, not certified): {relaxation.value:.2f}")
print(f"mean cut: {cuts.mean():.2f}, or {cuts.mean() / relaxation.value:.3f} of the relaxation")
print(f"best cut: {cuts.max()} edges, with one side {np.flatnonzero(signs[cuts.argmax()] > 0).tolist()}")
