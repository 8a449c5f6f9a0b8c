"""Which rows are titles and footers. A row that may be data with a mistake in it is kept, to be refused."""

import re
from collections import Counter
from itertools import groupby

from symmaxent import limits
from symmaxent.errors import InputError
from symmaxent.exact.literals import is_number
from symmaxent.io.text.cells import count_words, is_counter, is_word
from symmaxent.io.text.tables import Row, is_square

# MATLAB and Octave print a factor common to all entries above them.
SCALE = re.compile(r"([0-9.]+e[+-][0-9]+) ?\*")


def is_heading(row: Row) -> bool:
    """ "rho =", "State:", or Julia's "[:, :, 1] =", which announce what follows."""
    text = row.text
    return bool(SCALE.fullmatch(text)) or (text.endswith((":", "=")) and (count_words(text)[0] > 0 or text[:2] == "[:"))


def title_lines(rows: list[Row], square: bool) -> set[int]:
    """The positions in `rows` of those that are not data."""
    titles: set[int] = set()
    plain, doubtful = [], []
    streak = 0
    for i, row in enumerate(rows):
        if all(map(is_number, filter(None, row.cells))):
            plain.append(i)
            streak = 0
        elif is_heading(row) or _is_all_words(row):
            titles.add(i)
            streak += 1
        else:
            doubtful.append(i)
            streak = 0 if any(map(is_number, row.cells[:2])) else streak + 1
        if streak > limits.MAX_TITLE_LINES:
            raise InputError(
                f"line {row.line}: {streak:,} lines of text, and no table; check that this is the right file"
            )
    unlabelled = [i for i in plain if not _heads_labelled_rows(rows, i)]
    if not unlabelled and not doubtful:
        raise InputError("the file holds no numbers; give a matrix, a row or a column of them")
    width = _usual_width([rows[i] for i in unlabelled or doubtful])
    titles.update(i for i in doubtful if _is_remark(rows, i, width, bool(unlabelled)))
    runs = _runs(rows, unlabelled)
    worded = [i for i in doubtful if count_words(rows[i].text)[0]]
    if runs and all(map(is_square, runs)) and (square or 1 < len(runs) == len(worded)):
        titles.update(worded)  # whole matrices stand without them
    elif len(titles) < len(rows):
        last = max(set(range(len(rows))) - titles)
        below = rows[last + 1] if last + 1 < len(rows) else None
        if (
            below
            and below.line == rows[last].line + 1
            and below.width == width
            and not (unlabelled and _is_keyed(below))
        ):
            titles.discard(last + 1)  # shaped like one more row, and touching the table
    return titles


def _is_all_words(row: Row) -> bool:
    words, others = count_words(row.text)
    return words > 0 and (not others or not re.search("[0-9]", row.text))


def _is_keyed(row: Row) -> bool:
    return row.cells[0].endswith((":", "="))


def _heads_labelled_rows(rows: list[Row], i: int) -> bool:
    if i + 1 == len(rows) or is_number(rows[i + 1].cells[0]):
        return False
    cells, below = list(filter(None, rows[i].cells)), rows[i + 1]
    return below.width == len(cells) + 1 and is_word(below.cells[0]) and not _is_keyed(below) and is_counter(cells)


def _usual_width(rows: list[Row]) -> int:
    """The width of the rows that hold the most numbers between them."""
    numbers: Counter[int] = Counter()
    for row in rows:
        numbers[row.width] += row.width if len(rows) > 100 else sum(map(is_number, row.cells))
    return numbers.most_common(1)[0][0]


def _is_remark(rows: list[Row], i: int, width: int, unlabelled: bool) -> bool:
    """Whether a row of words and numbers is too unlike the table's rows to be one of them."""
    row = rows[i]
    if unlabelled and _is_keyed(row):
        values = row.cells[1 : row.width]
        if len(values) != width or any(map(is_word, values)):
            return True
        starts_table = i + 1 < len(rows) and rows[i + 1].line == row.line + 1 and is_number(rows[i + 1].cells[0])
        return width == 1 and (values[0].isdigit() or not starts_table)
    if row.width == width and any(cell and not is_word(cell) for cell in row.cells):
        return False
    words, others = count_words(row.text)
    return words > others or (words == others < width and (unlabelled or _is_keyed(row)))


def _runs(rows: list[Row], positions: list[int]) -> list[list[Row]]:
    """The rows at these positions, grouped where they are on consecutive lines."""
    grouped = groupby(enumerate(rows[i] for i in positions), key=lambda pair: pair[1].line - pair[0])
    return [[row for _, row in run] for _, run in grouped]
