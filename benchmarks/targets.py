"""The speed targets, at 15 certified digits."""

import subprocess
import sys
import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import symmaxent as sm
from benchmarks import peers
from benchmarks.stress import time_and_memory
from benchmarks.timing import RNG, dense_state, duration, scatter, seconds, table, unit_product, unit_vectors

Row = list[str]


def row(work: str, measured: str, target: str, met: bool) -> Row:
    return [work, measured, target, "met" if met else "MISSED"]


def against_peers() -> Iterator[Row]:
    for n in (3, 8, 16):
        # The two take turns, so that a change in the machine's speed touches both alike.
        our_times, their_times = [], []
        for _ in range(11):
            our_times.append(seconds(sm.barycentric_entropy, [dense_state(n) for _ in range(15)]))
            if peers.HAS_PYRECEST:
                their_times.append(seconds(peers.pyrecest_bingham().fit, [unit_vectors(4 * n, n).T]))
        ours = float(np.median(our_times))
        if their_times:
            ratio = np.median(np.divide(their_times, our_times))
            yield row(
                f"Dense state, n = {n}",
                f"{duration(ours)}: {ratio:.0f} times as fast as pyrecest",
                "50 times",
                ratio >= 50,
            )
        if n == 16:
            yield row("Newton, n = 16", duration(ours), "10 ms", ours <= 0.010)
    for scale in (1, 10, 100):
        spectra = [scale * RNG.normal(size=64) for _ in range(21)]
        ours = seconds(lambda y: sm.Projections(64, 1).integral(y), spectra)
        theirs = seconds(partial(peers.by_flint, bits=peers.bits_for_flint(spectra[0])), spectra[:5])
        measured = f"{duration(ours)}: {theirs / ours:.0f} times as fast as `arb_mat.exp`"
        yield row(f"Value and gradient, n = 64, y of size {scale}", measured, "15 times", theirs >= 15 * ours)


def large_problems(unit: float) -> Iterator[Row]:
    taken = seconds(sm.barycentric_entropy, [dense_state(128) for _ in range(3)])
    yield row("Dense state, n = 128", f"{taken / unit:.1f} P", "30 P", taken <= 30 * unit)
    taken, peak = time_and_memory("RNG.dirichlet([2] * 1024)", "sm.barycentric_entropy(given)")
    measured = f"{taken / unit:.0f} P, {peak / 1e6:.0f} MB"
    yield row("1,024 distinct eigenvalues", measured, "200 P, 1 GB", taken <= 200 * unit and peak < 1e9)
    offsets = [RNG.uniform(-0.4, 0.4, 32) for _ in range(3)]
    taken = seconds(partial(sm.solve, sm.Projections(32, 16)), [0.5 + (a - a.mean()) * 0.9 for a in offsets])
    yield row("Rank 16 of 32", f"{taken / unit:.1f} P", "15 P", taken <= 15 * unit)
    taken = seconds(partial(sm.barycentric_entropy, method="ellipsoid"), [dense_state(8) for _ in range(3)])
    yield row("Ellipsoid, n = 8", duration(taken), "5 s", taken <= 5)
    command = [
        Path(sys.executable).with_name("symmaxent"),
        "entropy",
        Path(__file__).parent.parent / "examples/qutrit.txt",
    ]
    taken = seconds(subprocess.check_output, [command] * 7)
    imports = seconds(subprocess.check_output, [[sys.executable, "-c", "import flint, numpy"]] * 7)
    measured = f"{duration(taken)}, of which {duration(imports)} start Python, flint and NumPy"
    yield row("`symmaxent entropy` on a qutrit, whole process", measured, "0.4 s", taken <= 0.4)


def barriers() -> Iterator[Row]:
    def with_derivatives(vertices: np.ndarray) -> object:
        found = sm.entropic_barrier(sm.Polytope(vertices), RNG.uniform(-0.15, 0.15, vertices.shape[1]))
        return found.gradient, found.hessian

    on_sphere = [points / np.linalg.norm(points, axis=1, keepdims=True) for points in RNG.normal(size=(3, 50, 3))]
    for name, bodies, limit in (
        ("50 vertices in R^3", on_sphere, 1),
        ("cross-polytope in R^6", [np.vstack([np.eye(6), -np.eye(6)])] * 3, 2),
    ):
        taken = seconds(with_derivatives, bodies)
        yield row(f"Barrier, gradient and Hessian: {name}", duration(taken), f"{limit} s", taken <= limit)


def draws() -> Iterator[Row]:
    count = 50_000
    normals = seconds(lambda _: RNG.standard_normal((count, 16, 2)).view(complex), range(7))
    basis = np.linalg.qr(unit_vectors(16, 16))[0]
    for name, step in (("uniform", 0), ("moderate", 3), ("concentrated", 1e6)):
        B = basis * (-step * np.arange(16)) @ basis.conj().T
        B = (B + B.conj().T) / 2
        law = sm.ComplexBingham(B)
        taken = seconds(partial(law.sample, count), range(5))
        tracemalloc.start()
        size = law.sample(count).nbytes
        memory = tracemalloc.get_traced_memory()[1] / size
        tracemalloc.stop()
        measured = f"{taken / normals:.1f} times NumPy's normals; {memory:.1f} times the output in memory"
        if peers.HAS_PYRECEST:
            theirs = peers.pyrecest_seconds_a_draw(B, 5)
            measured += f"; pyrecest {f'{theirs * count / normals:,.0f} times' if theirs else 'under 10 draws in 5 s'}"
        yield row(f"Unit vectors, n = 16, {name}", measured, "10 times", taken <= 10 * normals)
    for name, mean in (
        ("a sample's mean", sum(scatter(np.linalg.qr(unit_vectors(8, 4))[0].T) for _ in range(4))),
        ("concentrated", np.linspace(1e-6, 1 - 1e-6, 8)),
        ("six ties between two extremes", [0.001, *[0.5] * 6, 0.999]),
    ):
        rate = 300 / seconds(sm.solve(sm.Projections(8, 4), mean).distribution.sample, [300] * 3)
        yield row(f"Rank 4 of 8, {name}", f"{rate:,.0f} draws a second", "200", rate >= 200)
    law = sm.solve(sm.Projections(8, 4), np.linspace(0.1, 0.9, 8)).distribution
    rate = 100 / seconds(partial(law.sample, method="gelfand-tsetlin"), [100] * 3)
    yield row("Rank 4 of 8, by the Gelfand-Tsetlin descent alone", f"{rate:,.0f} draws a second", "200", rate >= 200)


def report() -> None:
    unit = unit_product()
    rows = (found for part in (against_peers(), large_problems(unit), barriers(), draws()) for found in part)
    table(f"Targets (P = {duration(unit)})", ["Work", "Measured", "Target", ""], rows)
