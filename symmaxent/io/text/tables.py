"""Rows of cells that remember their lines, and their exact values."""

import re
from dataclasses import dataclass, field, replace

from flint import fmpq

from symmaxent.errors import InputError
from symmaxent.exact.array import ExactArray
from symmaxent.exact.containers import require_few_entries
from symmaxent.exact.convert import projector
from symmaxent.exact.literals import Literal, required_number, rounding_of
from symmaxent.io.choice import no_such_array, shared_stem
from symmaxent.io.items import Item, approx_hermitian, attempt, from_parts, noted, require_few_arrays

_ELLIPSIS = re.compile(r"\.\.|[\u2026\u22ee\u22ef\u22f1]|<<[0-9]+>>")


@dataclass(slots=True)
class Row:
    """`indent` counts leading spaces, and `offset` the columns to the left of `cells`. A comment has no cells."""

    line: int
    cells: list[str]
    indent: int = 0
    offset: int = 0
    comment: str = ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @property
    def width(self) -> int:
        """The number of cells up to the last that is filled."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width

    def columns(self, start: int, stop: int | None = None) -> "Row":
        return Row(self.line, self.cells[start:stop], self.indent, self.offset + start)


@dataclass(slots=True)
class Table:
    """`flat` marks a single row that was written as a vector. `scale` multiplies every entry."""

    rows: list[Row]
    name: str = ""
    notes: list[str] = field(default_factory=list)
    scale: fmpq | None = None
    flat: bool = False
    ket: bool = False


def is_square(rows: list[Row]) -> bool:
    return len(rows) == max(row.width for row in rows) > 1


def looks_hermitian(rows: list[Row]) -> bool:
    item = attempt(table_array, Table(rows)) if is_square(rows) else None
    return isinstance(item, ExactArray) and item.shape[0] == item.shape[1] and bool(approx_hermitian(item))


def elided(line: int) -> InputError:
    return InputError(
        f"line {line}: the print leaves entries out; save the array (with numpy.save, say), or print it in full"
    )


def table_array(table: Table) -> ExactArray:
    width = max(len(row.cells) for row in table.rows)
    require_few_entries((len(table.rows), width))
    literals: list[Literal] = []
    for row in table.rows:
        literals += _literals(row)
        if len(row.cells) < width:
            full = next(other for other in table.rows if len(other.cells) == width)
            _literals(full)  # a stray word there is the likelier cause
            raise InputError(
                f"line {row.line}: the rows differ in length, {len(row.cells)} here and {width} on line {full.line}; "
                "give every entry, zeros too"
            )
    real, imag = [literal.real for literal in literals], [literal.imag for literal in literals]
    if table.scale is not None:
        real, imag = ([entry * table.scale for entry in part] for part in (real, imag))
    shape = (width,) if table.flat else (len(table.rows), width)
    rounding = rounding_of(max(literal.digits for literal in literals))
    array = ExactArray(shape, real, imag if any(imag) else None, None, rounding, tuple(table.notes))
    if table.ket and not array.is_vector:
        raise InputError(f"line {table.rows[0].line}: a ket is announced, but a matrix follows; remove one of them")
    return projector(array) if table.ket else array


def table_items(tables: list[Table], wanted: str | None, notes: list[str]) -> list[Item]:
    """The tables' values. Two in a row that are titled as real and imaginary parts make one."""
    require_few_arrays(len(tables))
    require_few_entries([max(1, sum(len(row.cells) for table in tables for row in table.rows))])
    groups: list[list[Table]] = []
    for table in tables:
        last = groups[-1] if groups else []
        if len(last) == 1 and table.name and (stem := shared_stem(last[0].name, table.name)) is not None:
            joined = f"the tables titled {last[0].name!r:.40} and {table.name!r:.40} were joined as one complex table"
            groups[-1] = [replace(last[0], name=stem, notes=[*last[0].notes, joined]), table]
        else:
            groups.append([table])
    if wanted is not None:
        names = dict.fromkeys(group[0].name for group in groups if group[0].name)
        groups = [group for group in groups if group[0].name == wanted]
        if not groups:
            raise no_such_array(wanted, names)
    parts = ([attempt(table_array, table) for table in group] for group in groups)
    return [noted(part[0] if len(part) == 1 else from_parts(*part), notes) for part in parts]


def _literals(row: Row) -> list[Literal]:
    literals = []
    try:
        for cell in row.cells:
            literals.append(required_number(cell))
    except InputError as error:
        if _ELLIPSIS.fullmatch(cell.replace("...", "..")) or "..." in cell.split():
            raise elided(row.line) from None
        raise type(error)(f"line {row.line}, column {row.offset + len(literals) + 1}: {error}") from None
    return literals
