"""The tables on a page of rows, each with its title, header and labels taken off."""

from dataclasses import dataclass, field

from symmaxent.errors import InputError
from symmaxent.exact.literals import required_number
from symmaxent.io.items import require_few_arrays
from symmaxent.io.text.blocks import grouped
from symmaxent.io.text.labels import unlabelled
from symmaxent.io.text.tables import Row, Table, is_square
from symmaxent.io.text.titles import SCALE, is_heading, title_lines


@dataclass
class _Section:
    """Titles, and the blocks of data up to the next title."""

    titles: list[Row] = field(default_factory=list)
    blocks: list[list[Row]] = field(default_factory=list)


def find_tables(rows: list[Row], square: bool) -> list[Table]:
    """Empty rows may be left out of `rows`: they show as gaps in the line numbers."""
    comments = {row.line: row.comment for row in rows if row.comment}
    rows = [row for row in rows if any(row.cells)]
    sections = _sections(rows, title_lines(rows, square), comments)
    footers = [] if sections[-1].blocks else sections.pop().titles
    if not sections:
        raise InputError("the file holds no table of numbers; give a matrix, a row or a column of them")
    require_few_arrays(len(sections))
    tables: list[Table] = []
    for i, section in enumerate(sections):
        below = sections[i + 1].titles if i + 1 < len(sections) else footers
        found = _tables(section, square, series=any("dtype:" in row.text for row in below[:1]))
        if tables:
            _require_clear_break(tables[-1], section.titles, found[0], sections[i - 1].blocks[-1][-1].line)
        for table in found:
            table.name = table.name or comments.get(table.rows[0].line - 1, "")
        tables += found
    tables[-1].notes += skipped(footers)
    return tables


def skipped(titles: list[Row]) -> list[str]:
    """A note on the rows that were taken for text. Headings such as "rho =" need none."""
    rows = [row for row in titles if not is_heading(row)]
    if not rows:
        return []
    quoted = ", ".join(f"line {row.line} ({row.text[:40]!r})" for row in rows[:3])
    return [f"text was skipped: {quoted}" + (f" and {len(rows) - 3} more" if len(rows) > 3 else "")]


def _sections(rows: list[Row], titles: set[int], comments: dict[int, str]) -> list[_Section]:
    sections = [_Section()]
    for i, row in enumerate(rows):
        blocks = sections[-1].blocks
        if i in titles:
            if blocks:
                sections.append(_Section())
            sections[-1].titles.append(row)
        elif blocks and _continues(blocks[-1], row, comments):
            blocks[-1].append(row)
        else:
            blocks.append([row])
    return sections


def _continues(block: list[Row], row: Row, comments: dict[int, str]) -> bool:
    """A comment between rows ends a table only if that is a whole square matrix."""
    between = range(block[-1].line + 1, row.line)
    return not between or (all(line in comments for line in between) and not len(block) == block[-1].width > 1)


def _tables(section: _Section, square: bool, *, series: bool) -> list[Table]:
    header = section.titles[-1] if section.titles and not is_heading(section.titles[-1]) else None
    rows = [row for block in section.blocks for row in block]
    tables = [unlabelled(rows, header, square, series=series)]
    if len(section.blocks) > 1 and not is_square(tables[0].rows):
        apart = [unlabelled(block, header, square) for block in section.blocks]
        if all(table.notes and is_square(table.rows) for table in apart):
            tables = apart
        elif all(len(row.cells) == len(old.cells) for row, old in zip(tables[0].rows[::-1], rows[::-1])):
            groups = grouped(section.blocks, square)
            tables = tables if len(groups) == 1 else [Table(group) for group in groups]
    if len(tables) == 1 < len(section.blocks):
        tables[0].notes.append(f"the gap above line {section.blocks[1][0].line} was skipped")
    scales = [found[1] for row in section.titles if (found := SCALE.fullmatch(row.text))]
    names = [row.text.rstrip(" :=") for row in section.titles if not SCALE.fullmatch(row.text)]
    headings = [row.text.rstrip(" :=") for row in section.titles if row.text.endswith((":", "="))]
    for table in tables:
        table.name = headings[-1] if headings else names[0] if names else ""
        table.scale = required_number(scales[-1]).real if scales else None
    tables[0].notes[:0] = skipped(section.titles)
    return tables


def _require_clear_break(above: Table, titles: list[Row], below: Table, last_line: int) -> None:
    """Words in the middle of a table are a mistake, not the title of another."""
    if titles[0].line > last_line + 1 or any(map(is_heading, titles)):
        return
    if not (is_square(above.rows) and is_square(below.rows)):
        raise InputError(
            f"line {titles[0].line}: {titles[0].text!r:.40} stands among the rows, but is not numbers; "
            "correct it, or start the line with # to skip it"
        )
