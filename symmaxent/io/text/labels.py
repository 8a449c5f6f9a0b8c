"""Header rows and index columns. Numbers are taken for labels only on evidence beyond their own values."""

import re

from symmaxent.exact.literals import is_number
from symmaxent.io.text.cells import are_labels, is_counter, is_word
from symmaxent.io.text.tables import Row, Table, looks_hermitian

_INDEX_NAME = re.compile(r"index|idx|id|#|no\.?|nr\.?|row|vertex|point|label|name|unnamed: 0", re.IGNORECASE)


def unlabelled(rows: list[Row], header: Row | None, square: bool, *, series: bool = False) -> Table:
    """The rows without their margins and labels. `header` is the row of words above them, if there is one."""
    notes: list[str] = []
    rows, header = _without_margins(rows, header, notes, square)
    if _has_counted_header(rows):
        notes.append(f"line {rows[0].line} and the first column were read as labels")
        return Table([row.columns(1) for row in rows[1:]], notes=notes)
    width = max(len(row.cells) for row in rows)
    first = [row.cells[0] for row in rows]
    if width > 1 and (_is_index(rows, header) or ((series or square) and _completes_shape(rows, header, series))):
        notes.append(f"the first column ({', '.join(first[:3]):.40}{', ...' * (len(rows) > 3)}) was read as labels")
        rows, header, width = [row.columns(1) for row in rows], header and header.columns(1), width - 1
    if header and header.width == width > 1 and all(is_word(row.cells[-1]) and row.width == width for row in rows):
        notes.append(f"the last column ({header.cells[width - 1]!r:.40}) holds only words, and was skipped")
        rows = [row.columns(0, -1) for row in rows]
    elif square and len(rows) - 1 == width > 1 and is_counter(rows[0].cells):
        notes.append(f"line {rows[0].line} was read as column labels")
        rows = rows[1:]
    elif square and not header and width == 1 and first[0] == "0" and first[1:] and all("." in c for c in first[1:]):
        notes.append(f"the 0 on line {rows[0].line} was read as an entry; if pandas wrote it as a header, remove it")
    return Table(rows, notes=notes)


def _without_margins(
    rows: list[Row], header: Row | None, notes: list[str], square: bool
) -> tuple[list[Row], Row | None]:
    """Columns at the sides that are empty all the way down, unless a header or a square needs them."""
    start = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    stop, full = max(row.width for row in rows), max(len(row.cells) for row in rows)
    if header and header.width <= full and sum(map(bool, header.cells)) > 1:
        start, stop = min(start, next(i for i, cell in enumerate(header.cells) if cell)), max(stop, header.width)
    if len(rows) == 1 and not header:
        start = 0
    if (not start and stop == full) or (square and len(rows) == full):
        return rows, header
    notes.append("empty columns beside the table were skipped")
    return [row.columns(start, stop) for row in rows], header and header.columns(start)


def _has_counted_header(rows: list[Row]) -> bool:
    """pandas' ",0,1" over an index. With its corner empty, missing or a word, it cannot be a row of data."""
    if len(rows) < 3:
        return False
    top, width = rows[0].cells, len(rows[1].cells)
    if len(top) == width - 1:
        names = top
    elif len(top) == width and (not top[0] or is_word(top[0])):
        names = top[1:]
    else:
        return False
    index = [row.cells[0] for row in rows[1:]]
    if not is_counter(names) or not are_labels(index):
        return False
    if top[0] and names is not top:
        return is_counter(index) and (index == names or bool(_INDEX_NAME.fullmatch(top[0])))
    return is_counter(index) or all(map(is_word, index))


def _is_index(rows: list[Row], header: Row | None) -> bool:
    first, width = [row.cells[0] for row in rows], len(rows[0].cells)
    if not are_labels(first):
        return False
    if all(map(is_word, first)):
        return len(rows) > 1 or first[0].endswith((":", "=")) or bool(header and header.width in (width, width - 1))
    if header is None:
        return False
    if header.width == width:
        named = _INDEX_NAME.fullmatch(header.cells[0]) and is_counter(first)
        return bool(named) or not header.cells[0] or header.cells[1:width] == first
    # A frame printed by pandas, or written by R, has no name above its index.
    indented = header.indent >= rows[0].indent + len(first[0]) + 2
    from_r = header.cells == [f"V{i}" for i in range(1, width)]
    return header.width == width - 1 and (header.cells == first or (is_counter(first) and (indented or from_r)))


def _completes_shape(rows: list[Row], header: Row | None, series: bool) -> bool:
    """Whether a square matrix or a vector stands beside a column that counts the rows, and only without it."""
    width = len(rows[0].cells)
    if len(rows) < 2 or not is_counter([row.cells[0] for row in rows]):
        return False
    if width != 2:
        return width == len(rows) + 1
    if series:
        return True
    if len(rows) == 2:
        return header is not None and header.width == 2 and not looks_hermitian(rows)
    return not (is_counter(rows[0].cells) and looks_hermitian(rows[1:])) and is_number(rows[0].cells[1])
