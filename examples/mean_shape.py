"""From planar landmarks to a mean shape and its concentration.

    python examples/mean_shape.py [LANDMARKS.csv]

The file has a header, and then rows of specimen, landmark, x, y. Without one, noisy kites are simulated.
"""

import sys

import numpy as np

import symmaxent as sm


def read_landmarks(path: str) -> np.ndarray:
    """Complex coordinates, with one specimen a row."""
    table = np.asarray(sm.read_arrays(path)[0])
    if table.ndim != 2 or table.shape[1] != 4:
        raise sm.InputError("each row must be specimen, landmark, x, y")
    specimens, landmarks = (len(np.unique(column)) for column in table.T[:2])
    if not len(table) == len(np.unique(table[:, :2], axis=0)) == specimens * landmarks:
        raise sm.InputError("every specimen must have every landmark, once")
    table = table[np.lexsort((table[:, 1], table[:, 0]))]
    return (table[:, 2] + 1j * table[:, 3]).reshape(specimens, landmarks)


def simulated_landmarks(count: int = 60) -> np.ndarray:
    rng = np.random.default_rng(0)
    noise, scale, shift = (rng.normal(size=(count, width, 2)) @ [1, 1j] for width in (4, 1, 1))
    return (np.array([0, 2 + 1j, 3, 2 - 1j]) + 0.05 * noise) * scale + 10 * shift


def helmert(landmarks: int) -> np.ndarray:
    """Orthonormal rows that each sum to 0, and so forget position."""
    rows = [[-1] * j + [j] + [0] * (landmarks - j - 1) for j in range(1, landmarks)]
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def main() -> None:
    landmarks = read_landmarks(sys.argv[1]) if sys.argv[1:] else simulated_landmarks()
    contrasts = helmert(landmarks.shape[1])
    preshapes = landmarks @ contrasts.T
    # Unit length forgets size. The law itself forgets rotation, which is a phase.
    fitted = sm.ComplexBingham.fit(preshapes / np.linalg.norm(preshapes, axis=1, keepdims=True))

    print(f"{len(landmarks)} specimens; concentrations, with standard errors:")
    for concentration, error in zip(fitted.estimate.concentrations, fitted.estimate.standard_errors):
        print(f"  {float(concentration):12.5f} +- {error:.0f}")
    mode = contrasts.T @ np.linalg.eigh(fitted.B)[1][:, -1]
    baseline = mode[abs(mode - mode[0]).argmax()] - mode[0]
    print("mean shape, with the first landmark at (0, 0) and the farthest from it at (1, 0):")
    for point in ((mode - mode[0]) / baseline).round(2) + 0:
        print(f"  ({point.real:5.2f}, {point.imag:5.2f})")


if __name__ == "__main__":
    try:
        main()
    except sm.InputError as error:
        sys.exit(f"mean_shape: {error}")
