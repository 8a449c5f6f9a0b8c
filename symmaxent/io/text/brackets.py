"""Arrays written in brackets, as Python, JSON, MATLAB, Julia and Mathematica write them."""

import re
from dataclasses import dataclass
from itertools import pairwise

from symmaxent import limits
from symmaxent.errors import InputError
from symmaxent.io.items import require_few_arrays, too_deep
from symmaxent.io.text.blocks import grouped
from symmaxent.io.text.cells import count_words
from symmaxent.io.text.layout import skipped
from symmaxent.io.text.nesting import CALL, ELEMENT_TYPE, Group, Scanner
from symmaxent.io.text.splitting import SPACE, split_cells, with_imaginary_parts_attached
from symmaxent.io.text.tables import Row, Table, is_square, looks_hermitian

_FIRST_ENTRY = r"""[\s\[{("']{0,200}+(?:[-+.]*+\s?[0-9]|-?[ijI]\b|-?(?i:nan|inf|null|none)|\w{1,20}\(\[|[\]}])"""
_OPENING = re.compile(
    rf"[ \t]*+(?:>++ |- (?=\[))?(?:(?P<name>[^\W\d][^\n=]{{0,80}}?)[ \t]*+(?::=|[:=])[ \t]*+)?"
    rf"(?:(?P<call>{CALL})(?=\(\s*+[\[(])|(?:{ELEMENT_TYPE})?(?=[\[{{]{_FIRST_ENTRY}|\[\s*+\[)"
    rf"|(?=\((?![^\[\]{{}}(),]*+\)){_FIRST_ENTRY}))"
)
_ENDING = re.compile(r"[ \t,;]*+(?://\s*MatrixForm;?)?[ \t]*+(?:\n|\Z|(?=[\[{(]))")
_QUTIP = re.compile(r"Quantum object:.*?type ?= ?'?([\w-]+)")
_NUMPY_LINE_WIDTH = 75


@dataclass
class _Found:
    group: Group
    name: str
    titles: list[Row]
    bare: bool  # in no call, and with no name on its line
    last_line: int


def bracketed_tables(text: str, square: bool) -> list[Table] | None:
    """None if the numbers are not in brackets."""
    found, footers = _scan(text)
    if not found:
        return None
    for row in [*(title for entry in found for title in entry.titles), *footers]:
        if _is_data(row.text):
            if all(not entry.bare and re.fullmatch(r"[0-9, ]*", _all_text(entry.group)) for entry in found):
                return None  # a table, under a remark such as "dims: [2, 2]"
            raise InputError(
                f"line {row.line}: {row.text!r:.40} stands outside the array's brackets, and expressions are not "
                "evaluated; correct it, or start the line with # to skip it"
            )
    tables = [table for run in _runs(found) for table in _run_tables(run, square)]
    tables[-1].notes += skipped(footers)
    return tables


def _scan(text: str) -> tuple[list[_Found], list[Row]]:
    scanner, position = Scanner(text), 0
    found: list[_Found] = []
    titles: list[Row] = []
    kind = "oper"
    while position < len(text) and (found or len(titles) <= limits.MAX_TITLE_LINES):
        qutip = _QUTIP.match(text, position)
        if qutip or not (opening := _OPENING.match(text, position)):
            stop = text.find("\n", position) + 1 or len(text)
            if qutip:
                kind = qutip[1]
            elif line := text[position:stop].strip():
                titles.append(Row(scanner.line_at(position), [line]))
            position = stop
            continue
        group, end = scanner.call(opening["call"], opening.end()) if opening["call"] else scanner.group(opening.end())
        if not (ending := _ENDING.match(text, end)):
            raise scanner.unexpected(end)
        if kind not in ("oper", "ket", "scalar"):
            raise InputError(f"line {group.line}: this Qobj is of type {kind}; give a density matrix or a ket")
        group.ket |= kind == "ket"
        name = opening["name"] or (titles[-1].text.rstrip(" :=") if titles else "")
        found.append(_Found(group, name, titles, not (opening["name"] or opening["call"]), scanner.line_at(end)))
        position, titles, kind = ending.end(), [], "oper"
    return found, titles


def _all_text(group: Group) -> str:
    return group.text + " ".join(map(_all_text, group.inner))


def _is_data(text: str) -> bool:
    """Whether a line outside the brackets is more than a title."""
    unbalanced = sum(map(text.count, "[{")) != sum(map(text.count, "]}"))
    return unbalanced or not count_words(text)[0] or bool(re.search(r"(?<!\w)[\[{][^\]}]{0,200}[0-9][ ,.;/]", text))


def _runs(found: list[_Found]) -> list[list[_Found]]:
    """Bare flat groups that follow one another are the rows of a table; any other group stands alone."""

    def is_row(entry: _Found) -> bool:
        return entry.bare and not entry.group.inner and ";" not in entry.group.text

    runs: list[list[_Found]] = []
    for entry in found:
        if runs and is_row(entry) and is_row(runs[-1][-1]) and not entry.titles:
            runs[-1].append(entry)
        else:
            runs.append([entry])
    return runs


def _run_tables(run: list[_Found], square: bool) -> list[Table]:
    if len(run) == 1:
        tables = _tables(run[0].group)
    else:
        blocks = [[_row(run[0].group)]]
        for above, entry in pairwise(run):
            if entry.group.line > above.last_line + 1:
                blocks.append([])
            blocks[-1].append(_row(entry.group))
        tables = [Table(rows) for rows in grouped(blocks, square)]
    for table in tables:
        table.name = run[0].name
    tables[0].notes[:0] = skipped(run[0].titles)
    return tables


def _tables(group: Group) -> list[Table]:
    while group.depth > 3 and len(group.inner) == 1:
        group = group.inner[0]
    if group.depth > 3:
        raise too_deep(group.depth)
    stacked = group.depth == 3 or any(inner.ket or ";" in inner.text for inner in group.inner)
    require_few_arrays(len(group.inner) if stacked else 1)
    return [_table(member) for member in (group.inner if stacked else [group])]


def _table(group: Group) -> Table:
    table = Table([_row(inner) for inner in group.inner]) if group.inner else _flat_table(group)
    attached = [Row(row.line, with_imaginary_parts_attached(row.cells)) for row in table.rows[:1]]
    if attached[0].width == len(table.rows) > 1 and not is_square(table.rows):
        table.rows = [Row(row.line, with_imaginary_parts_attached(row.cells)) for row in table.rows]
    table.ket = group.ket
    return table


def _row(group: Group) -> Row:
    return Row(group.line, _cells(group.text))


def _cells(text: str) -> list[str]:
    text = text.replace("\\\n", "").replace("\n", " ").strip()
    if "," in text:
        return split_cells(text.removesuffix(","), ",")
    return split_cells(text, SPACE)


def _flat_table(group: Group) -> Table:
    """One pair of brackets: a vector, which NumPy may have wrapped, or MATLAB's rows."""
    text = group.text
    if ";;" in text:
        raise InputError(f"line {group.line}: a row between two semicolons is empty; give each matrix its own brackets")
    if ";" in text:
        text = re.sub(r"(?<=[^\n ]) {0,9}\.\.\.[ \t]*+\n", " ", text)  # MATLAB's continuation
    lines = [(line, part) for line, part in enumerate(text.split("\n"), group.line) if part.strip()]
    vector = Table([_row(group)], flat=True)
    continued = any(part.rstrip().endswith((",", "\\")) or part.lstrip().startswith(",") for _, part in lines)
    if ";" not in text and (len(lines) < 2 or continued):
        return vector
    rows = [Row(line, _cells(piece)) for line, part in lines for piece in part.split(";") if piece.strip()]
    if ";" in text or "," in text or not _wraps_like_numpy([part for _, part in lines], rows) or looks_hermitian(rows):
        return Table(rows or vector.rows)
    vector.notes.append(f"lines {rows[0].line} to {rows[-1].line} were read as one vector, wrapped as NumPy prints it")
    return vector


def _wraps_like_numpy(lines: list[str], rows: list[Row]) -> bool:
    """Whether each line but the last is as full as NumPy's lines get."""
    room = len(lines[0]) // len(rows[0].cells) + 3
    full = all(_NUMPY_LINE_WIDTH - room - 2 <= len(line) <= _NUMPY_LINE_WIDTH for line in lines[:-1])
    return full and len({row.width for row in rows[:-1]}) == 1 and rows[-1].width <= rows[0].width
