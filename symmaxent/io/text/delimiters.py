"""Which character separates a table's cells, and whether its commas are decimal marks."""

import re
from dataclasses import replace

from symmaxent.errors import InputError
from symmaxent.exact.literals import is_number
from symmaxent.io.text.cells import is_counter, is_word
from symmaxent.io.text.splitting import SPACE, split_line, with_imaginary_parts_attached
from symmaxent.io.text.tables import Row, is_square, looks_hermitian

Lines = list[tuple[int, str]]

# In order of preference. A comma comes late because it may be a decimal mark.
_DELIMITERS = [";", "\t", "|", "&", ",", SPACE]
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 40, 4000
_DIGIT = re.compile(r"[0-9]")
_COMMA_DECIMAL = r"[+-]?[0-9]++,[0-9]++(?:[eE][+-]?[0-9]++)?"
_COMMAS_BOTH_WAYS = re.compile(rf"{_COMMA_DECIMAL}(?:, ++{_COMMA_DECIMAL})++")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_REMEDY = "write decimal points, or separate the entries by semicolons"


def split_rows(lines: Lines, square: bool) -> tuple[list[Row], list[str]]:
    """The lines as rows, with notes on what was inferred."""
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?', lines[0][1].strip(" "))):
        return with_decimal_points(_rows(lines[1:], declared[1]))
    numeric = [line for line in lines if _DIGIT.search(line[1])]
    if len(numeric) == 1 and _has_rows_inline(numeric[0][1]):
        lines = [(n, part) for n, text in lines for part in (text.split(";") if n == numeric[0][0] else [text])]
        numeric = [line for line in lines if _DIGIT.search(line[1])]
    sample = numeric[:_SAMPLE_LINES] + numeric[_SAMPLE_LINES:][-_SAMPLE_LINES:]
    scores = {delimiter: sum(_score(text, delimiter) for _, text in sample) for delimiter in _DELIMITERS}
    delimiter = max(_DELIMITERS, key=scores.__getitem__) if any(scores.values()) else SPACE
    if scores[delimiter] < sum(is_number(text.strip()) for _, text in sample) and not scores[SPACE]:
        delimiter = SPACE  # a single column, under a title that holds a delimiter
    if delimiter == "," and _commas_are_decimal(numeric, square):
        delimiter = SPACE
    if delimiter == "\t" and any("\t\t" in text for _, text in sample) and _is_full_square(_rows(numeric, SPACE)):
        delimiter = SPACE  # the tabs only align the columns
    rows, notes = with_decimal_points(_rows(lines, delimiter))
    if delimiter == SPACE and any(re.search(r"\s[+-]\S{0,60}[ijIJ]", text) for _, text in sample):
        attached = [replace(row, cells=with_imaginary_parts_attached(row.cells)) for row in rows]
        if _is_full_square(attached, stacked=True) and not _is_full_square(rows):
            changed = [row.line for row, other in zip(rows, attached) if row.cells != other.cells]
            notes += [f"line {n}: imaginary parts were joined to the numbers before them" for n in changed[:1]]
            return attached, notes
    return rows, notes


def with_decimal_points(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """Commas inside cells are decimal marks, unless they may as well mark thousands."""
    with_commas = [(row.line, cell) for row in rows if "," in row.text for cell in row.cells if _has_comma(cell)]
    if not with_commas:
        return rows, []
    line, first = with_commas[0]
    for row in (row for row in rows if not (row.cells and row.cells[0].endswith((":", "=")) and len(row.cells) == 2)):
        if pointed := next((cell for cell in row.cells if "." in cell and is_number(cell)), None):
            raise InputError(
                f"line {line}: {first!r:.40} has a decimal comma, but {pointed!r:.40} on line {row.line} has a decimal "
                "point; use one decimal mark, one separator, and no marks for thousands"
            )
    if all(_THOUSANDS.fullmatch(cell) for _, cell in with_commas):
        raise InputError(
            f"line {line}: the comma in {first!r} may mark decimals or thousands; write {first.replace(',', '.')} "
            f"or {first.replace(',', '')}"
        )
    rows = [replace(row, cells=[c.replace(",", ".") if _has_comma(c) else c for c in row.cells]) for row in rows]
    return rows, [f"commas were read as decimal marks, as in {first!r:.40} on line {line}"]


def _has_comma(cell: str) -> bool:
    if "," not in cell or re.search(r",(?![0-9])", cell):
        return False
    return is_number(cell.replace(",", "."))


def _rows(lines: Lines, delimiter: str) -> list[Row]:
    return [Row(n, split_line(text, delimiter), len(text) - len(text.lstrip())) for n, text in lines]


def _score(text: str, delimiter: str) -> int:
    """2 if the delimiter splits the line into numbers, after a label perhaps; 1 if only into some."""
    cells = split_line(text[:_SAMPLE_CHARACTERS], delimiter)
    if len(text) > _SAMPLE_CHARACTERS:
        cells.pop()
    if cells and cells[0].endswith((":", "=")):
        cells.pop(0)
    numbers = [is_number(cell) or _has_comma(cell) for cell in cells]
    if len(cells) < 2 or not any(numbers):
        return 0
    strays = [cell for cell, number in zip(cells, numbers) if cell and not number]
    if not strays or (strays == cells[:1] and is_word(cells[0])):
        return 2
    return int(len(strays) <= sum(numbers))


def _has_rows_inline(text: str) -> bool:
    """Whether semicolons end rows, as in "1 0; 0 1", rather than cells."""
    parts = [part.strip() for part in text.split(";", _SAMPLE_LINES)[:_SAMPLE_LINES] if part.strip()]
    return len(parts) > 1 and all(
        not _has_comma(part) and 2 in (_score(part, ","), _score(part, SPACE)) for part in parts
    )


def _is_full_square(rows: list[Row], *, stacked: bool = False) -> bool:
    widths = [len(row.cells) for row in rows if row.cells and all(map(is_number, row.cells))]
    if len(set(widths)) != 1 or widths[0] < 2:
        return False
    return len(widths) % widths[0] == 0 if stacked else len(widths) == widths[0]


def _commas_are_decimal(lines: Lines, square: bool) -> bool:
    """Lines such as "0,8" are two columns or one. Where nothing decides, that is an error."""
    lines = [(n, text.strip()) for n, text in lines if not is_word(text.strip())]
    if lines and all(_COMMAS_BOTH_WAYS.fullmatch(text) for _, text in lines):
        raise InputError(f"line {lines[0][0]}: commas seem to be both decimal marks and separators; {_REMEDY}")
    paired = [(n, text) for n, text in lines if re.fullmatch(_COMMA_DECIMAL, text)]
    if len(lines) < 2 or not paired or not all("," not in text for _, text in set(lines) - set(paired)):
        return False
    rows = _rows(paired, ",")
    if len(paired) == len(lines) and all(looks_hermitian(rows[i : i + 2]) for i in range(0, len(rows), 2)):
        return False
    fractions = all(row.cells[0] in ("0", "-0") and row.cells[1] != "0" for row in rows)
    if any(re.match("0[0-9]", row.cells[1]) for row in rows) or (square and fractions):
        return True
    if fractions or (square and not is_square(rows) and len(paired) == len(lines) and not _is_indexed(rows)):
        raise InputError(
            f"line {paired[0][0]}: {paired[0][1]!r:.40} may be two entries, or one with a decimal comma; {_REMEDY}"
        )
    return False


def _is_indexed(rows: list[Row]) -> bool:
    """Whether a header of 0,1 stands over a 2 x 2 matrix."""
    return is_counter(rows[0].cells) and looks_hermitian(rows[1:])
