"""Time and peak memory far above the usual sizes, each in a process of its own."""

import subprocess
import sys
from collections.abc import Iterator

from benchmarks.timing import duration, table

_PROGRAM = """
import pathlib, resource, sys, tempfile, time
import numpy as np
import symmaxent as sm
from benchmarks.timing import RNG, dense_state, unit_vectors
folder = tempfile.TemporaryDirectory()
path = pathlib.Path(folder.name) / "table.txt"
given = {given}
start = time.perf_counter()
{work}
taken, status = time.perf_counter() - start, pathlib.Path("/proc/self/status")
if status.exists():  # on Linux, ru_maxrss would include the parent's peak
    print(taken, 1024 * int(status.read_text().split("VmHWM:")[1].split()[0]))
else:
    print(taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""
CASES = {
    "Dense state, n = 320": ("dense_state(320)", "sm.barycentric_entropy(given)"),
    "4,096 distinct eigenvalues": ("RNG.dirichlet([2] * 4096)", "sm.barycentric_entropy(given)"),
    "500 eigenvalues within 10% of 1/n": (
        "RNG.uniform(0.9, 1.1, 500)",
        "sm.barycentric_entropy(given, normalize=True)",
    ),
    "1,023 eigenvalues within 0.1% of each other, and one apart": (
        "[5, *RNG.uniform(1, 1.001, 1023)]",
        "sm.barycentric_entropy(given, normalize=True)",
    ),
    "Rank 40 of 80": ("np.linspace(0.1, 0.9, 80)", "sm.solve(sm.Projections(80, 40), given)"),
    "10 draws of rank 16 of 32, by the descent": (
        "sm.solve(sm.Projections(32, 16), np.linspace(0.1, 0.9, 32)).distribution",
        "given.sample(10, rng=0)",
    ),
    "Dense state, n = 4, to 10,000 digits": ("dense_state(4)", "sm.barycentric_entropy(given, 10_000)"),
    "2,000 states of 3 qubits": ("[dense_state(8) for _ in range(2000)]", "sm.solve_many(sm.Projections(8, 1), given)"),
    "Reading a 512 x 512 complex text table": (
        "np.savetxt(path, dense_state(512))",
        "sm.read_arrays(path, square=True)",
    ),
    "Barrier, 500 vertices in R^3": (
        "unit_vectors(500, 2).view(float)[:, :3]",
        "sm.solve(sm.Polytope(given), [0.1, 0.2, 0.3])",
    ),
    "Bingham fit, 100,000 vectors of C^8": ("unit_vectors(100_000, 8)", "sm.ComplexBingham.fit(given)"),
}


def time_and_memory(given: str, work: str) -> tuple[float, float]:
    taken, peak = subprocess.check_output([sys.executable, "-c", _PROGRAM.format(given=given, work=work)]).split()
    return float(taken), float(peak)


def rows() -> Iterator[list[str]]:
    for name, (given, work) in CASES.items():
        taken, peak = time_and_memory(given, work)
        yield [name, duration(taken), f"{peak / 1e6:.0f} MB"]


def report() -> None:
    table("Large inputs", ["Work", "Time", "Peak memory"], rows())
