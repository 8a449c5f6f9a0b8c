"""Nested brackets as a tree. Calls such as array(...) are unwrapped; nothing is evaluated."""

import re
from dataclasses import dataclass, field

from symmaxent import limits
from symmaxent.errors import InputError
from symmaxent.io.text.tables import elided

# Calls that return their argument's entries unchanged, and the element types that Julia writes before a bracket.
CALL = (
    r"(?:\w{1,20}\.){0,3}"
    r"(?:array|asarray|Array|matrix|(?:Immutable|Mutable)?(?:Dense)?Matrix|[tT]ensor|Qobj|DensityMatrix|Operator|Statevector)"
)
ELEMENT_TYPE = r"(?:Complex)?(?:F|Float|Int)(?:16|32|64)|BigFloat|Real|Any|(?:Rational|Complex)\{[\w{}]{1,30}\}"

_CLOSERS = {"[": "]", "{": "}", "(": ")"}
# Parentheses with no comma inside belong to a number.
_UP_TO_BRACKET = re.compile(r"(?:[^\[\]{}()]++|\([^\[\]{}(),]*+\))*+")
_ENDS_IN_CALL = re.compile(rf"(?<![\w.]){CALL}$")
_KEYWORDS = re.compile(r"(?:\s*+,\s*+(?:\w++\s*+=(?:[^()]++|\([^()]*+\))*+|[a-z][\w.]*+))?[\s,]*+\)")
_SPACES = re.compile(r"\s*+")


@dataclass(slots=True)
class Group:
    """What a pair of brackets holds: inner groups, or else text."""

    line: int
    text: str = ""
    inner: list["Group"] = field(default_factory=list)
    ket: bool = False

    @property
    def depth(self) -> int:
        return 1 + max((group.depth for group in self.inner), default=0)


class Scanner:
    """Reads groups from left to right."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._counted, self._line, self._groups = 0, 1, 0

    def line_at(self, position: int) -> int:
        self._line += self.text.count("\n", self._counted, position) - self.text.count("\n", position, self._counted)
        self._counted = position
        return self._line

    def call(self, name: str, start: int, depth: int = 1) -> tuple[Group, int]:
        """The group that is the argument of the call whose parenthesis opens at `start`, and the call's end."""
        start = self._skip(_SPACES, start + 1)
        if self.text[start : start + 1] not in _CLOSERS:
            raise self.unexpected(start)
        group, end = self.group(start, depth)
        if not (keywords := _KEYWORDS.match(self.text, end)):
            raise self.unexpected(end)
        group.ket = name.endswith("Statevector")
        return group, keywords.end()

    def group(self, start: int, depth: int = 1) -> tuple[Group, int]:
        """The group whose bracket opens at `start`, and its end."""
        self._groups += 1
        limits.require_at_most(depth, limits.MAX_NESTING, "the depth of nesting", "give a list of rows")
        limits.require_at_most(self._groups, limits.MAX_LINES, "the number of rows", "give a smaller file")
        group, position = Group(self.line_at(start)), start + 1
        while True:
            stop = self._skip(_UP_TO_BRACKET, position)
            between, bracket = self.text[position:stop], self.text[stop : stop + 1]
            if bracket not in _CLOSERS and bracket != _CLOSERS[self.text[start]]:
                raise InputError(f"line {group.line}: the {self.text[start]} is never closed; copy the whole array")
            if bracket not in _CLOSERS and not group.inner:
                group.text = between
                return group, stop + 1
            call = _ENDS_IN_CALL.search(between[-100:]) if bracket == "(" else None
            gap = between.removesuffix(call[0] if call else "")
            if gap.strip(" \t\n,;") or gap.count(",") > bool(group.inner):
                raise self.unexpected(position)
            if bracket not in _CLOSERS:
                return group, stop + 1
            inner, position = self.call(call[0], stop, depth + 1) if call else self.group(stop, depth + 1)
            group.inner.append(inner)

    def unexpected(self, position: int) -> InputError:
        position = self._skip(_SPACES, position)
        line, rest = self.line_at(position), self.text[position : position + 40]
        if rest.lstrip(", \n").startswith("..."):
            return elided(line + rest[: rest.index("...")].count("\n"))
        return InputError(
            f"line {line}: {rest.strip().partition(chr(10))[0]!r} is not part of an array of numbers; "
            "expressions are not evaluated, so write every entry as a number and every row in brackets"
        )

    def _skip(self, pattern: re.Pattern[str], position: int) -> int:
        found = pattern.match(self.text, position)
        return found.end() if found else position
