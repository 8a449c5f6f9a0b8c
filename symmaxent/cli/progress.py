"""A line on the terminal that shows a long run to be alive."""

import sys
import threading
import time
from types import TracebackType

from symmaxent.balls.rationals import approx_log2
from symmaxent.solvers.objective import Observer, Step

QUIET_SECONDS = 1.0
_TICK_SECONDS = 0.25


class Progress:
    """Use it with `with`. It writes only to a terminal, only after a second, and wipes what it wrote."""

    def __init__(self, task: str = "working", *, wanted: bool = True) -> None:
        self._task = task
        self._solver = ""
        self._stopped = threading.Event()
        self._ticker = threading.Thread(target=self._tick, daemon=True)
        self._visible = wanted and sys.stderr.isatty()
        self.observer: Observer | None = self._on_step if self._visible else None

    def _on_step(self, step: Step) -> None:
        # The ticker's thread does no ball arithmetic, since flint's precision is global.
        gap = step.upper - step.lower
        digits = max(0, -approx_log2(gap) * 3 // 10) if gap.is_finite() and gap > 0 else 0
        self._solver = f", step {step.number:,}, about {digits} digits proved"

    def __enter__(self) -> "Progress":
        if self._visible:
            self._ticker.start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        self._stopped.set()
        if self._visible:
            self._ticker.join()

    def _tick(self) -> None:
        start, width = time.monotonic(), 0
        while not self._stopped.wait(_TICK_SECONDS if width else QUIET_SECONDS):
            line = f"{self._task}: {time.monotonic() - start:.0f} s{self._solver}"
            width = max(width, len(line))
            print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
        if width:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
