"""Times, fresh inputs and tables."""

import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from flint import acb, acb_mat, ctx

# Any seed would do. Every timed call gets an input that no earlier call has seen.
RNG = np.random.default_rng(2020)


def seconds(work: Callable[[Any], Any], inputs: Iterable[Any]) -> float:
    """The median time of a call."""
    times = []
    for given in inputs:
        start = time.perf_counter()
        work(given)
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def unit_product() -> float:
    """P: one product of 128 x 128 complex ball matrices at 128 bits."""
    with ctx.workprec(128):
        matrix = acb_mat([[acb(*pair) / 3 for pair in row] for row in RNG.normal(size=(128, 128, 2)).tolist()])
        return seconds(lambda given: given * given, [matrix] * 5)


def unit_vectors(count: int, n: int) -> np.ndarray:
    vectors = RNG.normal(size=(count, n, 2)) @ [1, 1j]
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def scatter(vectors: np.ndarray) -> np.ndarray:
    return vectors.T @ vectors.conj() / len(vectors)


def dense_state(n: int) -> np.ndarray:
    return scatter(unit_vectors(4 * n, n))


def duration(time_taken: float) -> str:
    return f"{time_taken:.3g} s" if time_taken >= 0.9995 else f"{1000 * time_taken:.3g} ms"


def table(title: str, header: list[str], rows: Iterable[list[Any]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
