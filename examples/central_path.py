"""Follow a linear program's central path under the entropic barrier.

The minimiser of t <c, x> + barrier(x) is the mean of the law exp(-t <c, x>), which is one integral. Its cost
exceeds the optimum by at most dimension / t.
"""

import symmaxent as sm

# Minimise -3 x1 - 5 x2 subject to x1 <= 4, 2 x2 <= 12, 3 x1 + 2 x2 <= 18 and x >= 0.
COST = [-3, -5]
POLYTOPE = sm.Polytope.from_halfspaces([[1, 0, 4], [0, 2, 12], [3, 2, 18], [-1, 0, 0], [0, -1, 0]])

print(f"{'t':>8}  {'x1':>10}  {'x2':>10}  {'barrier':>9}  {'cost':>11}  excess at most")
for t in (10**power for power in range(7)):
    point = [-entry for entry in POLYTOPE.integral([t * c for c in COST], digits=40).gradient]
    barrier = sm.solve(POLYTOPE, point, digits=6).value
    cost = sum(c * x for c, x in zip(COST, point))
    x1, x2 = map(float, point)
    print(f"{t:>8}  {x1:10.7f}  {x2:10.7f}  {float(barrier):9.5f}  {float(cost):11.7f}  {POLYTOPE.dimension / t:g}")
