"""What a command prints: answers on standard output, failures on standard error."""

import json
import sys
from collections.abc import Iterable
from typing import Any, NamedTuple

from flint import acb, acb_mat, arb, arb_mat

from symmaxent import limits
from symmaxent.balls.precision import checked_digits
from symmaxent.balls.printing import aligned, outward, proved_digits
from symmaxent.errors import InputError


class Report(NamedTuple):
    """One answer: `rows` of label and text for people, `fields` for JSON."""

    rows: list[tuple[str, str]]
    fields: dict[str, Any]
    notes: list[str]
    certificate: dict[str, Any] | None = None


class Accuracy(NamedTuple):
    """Results are computed to two more places than `digits`, which leaves room to round them outward."""

    digits: int

    @staticmethod
    def of(digits: int) -> "Accuracy":
        return Accuracy(checked_digits(digits))

    @property
    def working(self) -> int:
        return min(self.digits + 2, limits.MAX_DIGITS)

    def json(self, balls: Any) -> Any:
        """A ball, a list or a matrix as enclosures."""
        if isinstance(balls, arb):
            return outward(balls, self.digits + 2)
        if isinstance(balls, acb):
            return {"real": self.json(balls.real), "imag": self.json(balls.imag)}
        return [self.json(entry) for entry in (balls if isinstance(balls, list) else balls.tolist())]

    def text(self, ball: arb | acb) -> str:
        if isinstance(ball, arb):
            return proved_digits(ball, self.digits)
        imag = self.text(ball.imag)
        return f"{self.text(ball.real)}{'' if imag[0] == '-' else '+'}{imag}j"

    def rows(self, label: str, balls: list[arb] | arb_mat | acb_mat) -> list[tuple[str, str]]:
        """A list or a matrix as a table in the report."""
        table = [
            [self.text(entry) for entry in row] for row in ([balls] if isinstance(balls, list) else balls.tolist())
        ]
        width = min(60, max(len(cell) for row in table for cell in row)) if len(table) > 1 else 0
        return [("" if i else label, "  ".join(cell.rjust(width) for cell in row)) for i, row in enumerate(table)]


def complain(error: Exception, where: str = "") -> int:
    """Print the failure, and return its exit status."""
    sys.stdout.flush()
    print(f"symmaxent: {where}{' '.join(str(error).split()) or type(error).__name__}", file=sys.stderr)
    return _status(error)


def _status(error: Exception) -> int:
    return 2 if isinstance(error, InputError) else 1


def print_all(outcomes: Iterable[Report | Exception], count: int, as_json: bool) -> int:
    """Print each outcome in its place, and return the worst exit status."""
    status = 0
    for number, outcome in enumerate(outcomes, 1):
        if count > 1 and not as_json:
            print("\n" * (number > 1) + f"input {number} of {count}")
        if isinstance(outcome, Exception):
            if count > 1:
                failure: dict[str, Any] = {
                    "value": None,
                    "error": str(outcome),
                    "status": _status(outcome),
                    "notes": [],
                }
                print(json.dumps(failure) if as_json else f"no answer: {outcome}")
            status = max(status, complain(outcome, f"input {number} of {count}: " if count > 1 else ""))
        elif as_json:
            print(json.dumps(outcome.fields | {"notes": outcome.notes}), flush=True)
        else:
            text = aligned(outcome.rows + [("note", note) for note in outcome.notes])
            encoding = sys.stdout.encoding or "utf-8"  # a note may quote the file's title
            print(text.encode(encoding, "replace").decode(encoding), flush=True)
    return status
