"""Telling words from numbers gone wrong. Only words may ever be skipped."""

import re

from symmaxent.exact.literals import is_number

SPREADSHEET_ERROR = r"\#(?:N/A|NAME\?|DIV/0!|VALUE!|REF!|NUM!|NULL!|SPILL!|CALC!|DATE\(|NV\b|WERT!|BEZUG!|ZAHL!)"

_BROKEN = re.compile(
    rf"""{SPREADSHEET_ERROR} | =\S
    | [^\w]{{0,3}} (?: [0-9] | (?:nan|inf|infinity)(?:[ij]|im)?\b
                     | (?:sqrt|exp|cos|sin|log)[(\[] | (?:pi|\u03c0)(?:[/*]|$) )
    | (?:n/?a|n\.a\.|<na>|null|none|missing|true|false|err:[0-9]+|e[+-][0-9]+)$
    | [-+(]? (?-i:[Ool]) (?: [.,/] | [0-9]*$ )     # letters typed for 0 and 1
    | \S*? (?: [.,][0-9] | [0-9]\. )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LABEL = re.compile(
    r"\|[\w+-]+[>\u27e9]|[<\u27e8][\w+-]+\||#"  # kets and bras
    r"|[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}(?:[T ][0-9:.+Z]+)?,?|[0-9]{1,2}(?::[0-9]{2}){1,2}"  # dates and times
    r"|[0-9]+-[a-zA-Z]{4,}|v[0-9][0-9.]*"  # 2-qubit, v1.2
)
_LETTER = re.compile(r"[^\W\d_]")
_COUNT = re.compile(r"[0-9]{1,9}")


def is_word(cell: str) -> bool:
    """A name or a label, as opposed to a number, a mistyped number, or a mark for a missing one."""
    cell = cell[:200]
    if _LABEL.fullmatch(cell):
        return True
    return bool(_LETTER.search(cell)) and not is_number(cell) and not _BROKEN.match(cell)


def count_words(text: str) -> tuple[int, int]:
    """How many pieces of the text are words, and how many are or may have been numbers."""
    pieces = [piece for piece in text[:2000].split() if piece not in ("=", ":", "-", "/", "&", "|")]
    words = sum(map(is_word, pieces))
    return words, len(pieces) - words


def is_counter(cells: list[str]) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ... or the bit strings 00, 01, 10, 11."""
    if not cells or not all(map(_COUNT.fullmatch, cells)):
        return False
    count = len(cells)
    bits = [format(i, f"0{(count - 1).bit_length()}b") for i in range(count)]
    return cells in ([str(i) for i in range(count)], [str(i + 1) for i in range(count)], bits)


def are_labels(cells: list[str]) -> bool:
    """Distinct words or whole numbers, as a frame's index has."""
    fitting = (is_word(cell) or _COUNT.fullmatch(cell) or cell in ("+", "-", "I", "i", "j") for cell in cells)
    return len(set(cells)) == len(cells) and all(fitting)
