"""One line as cells."""

import csv
import re

from symmaxent.errors import InputError

SPACE = " "

_KEY = re.compile(r"\s*+(?!Unnamed:|Err:)([^\W\d][^:=,;\t]{0,60}[:=])(.*)")
_QUOTED_OR_BARE = re.compile(r'"([^"]*+)"(?!\S)|(\S+)')
# A sign with a space after it belongs to no number of its own, so it joins its neighbours.
_SPACED_SUM = re.compile(r"(?<=[0-9.ijIJm)]) ?([+-]) (?:([ijIJ]) (?=[0-9.])|([0-9./eE-]++) (?=[ijIJ](?!\S)))?")
_SPACED_PRODUCT = re.compile(r"(?<=[0-9.ijIJ]) ?([/*]) ?(?=[0-9.ijIJ])")
_SIGNED_IMAGINARY = re.compile(r"(?<=[0-9.]) (?=[+-][0-9.,/eE+-]*+\*?(?:im|[ijIJ])(?!\S)|[+-][ijIJ]\*?[0-9.])")


def split_cells(text: str, delimiter: str) -> list[str]:
    if delimiter == SPACE:
        cells = _split_at_spaces(text)
    elif '"' in text:
        try:
            cells = [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))]
        except csv.Error as error:
            raise InputError(f"a quoted cell cannot be read ({error}); remove the quotes") from None
        if cells == [""]:
            return [text.strip()]  # how a lone empty cell is written; it is no empty row
    else:
        cells = [cell.strip() for cell in text.split(delimiter)]
    return [cell.strip("'") for cell in cells] if "'" in text else cells


def split_line(text: str, delimiter: str) -> list[str]:
    """As `split_cells`, but a leading "name:" or "name =" is one cell, and a table's frame is none."""
    if delimiter == "|":
        text = text.strip().removeprefix("|").removesuffix("|")
    elif delimiter != ";" and text.rstrip().endswith(";"):
        text = text.rstrip()[:-1]
    if key := _KEY.match(text):
        rest = key[2].strip(" ").removeprefix(delimiter)
        return [key[1], *(split_cells(rest, delimiter) if rest else [])]
    return split_cells(text, delimiter)


def with_imaginary_parts_attached(cells: list[str]) -> list[str]:
    """The other reading of "0.1 -0.2i": one number, not two."""
    text = " ".join(cells)
    attached = _SIGNED_IMAGINARY.sub("", text)
    return cells if attached == text else attached.split(" ")


def _split_at_spaces(text: str) -> list[str]:
    cells = text.split()
    text = " ".join(cells)
    if any(mark in text for mark in ("- ", "+ ", "/ ", "* ", "( ", " /", " *", " )")):
        text = _SPACED_SUM.sub(lambda found: "".join(filter(None, found.groups())), text)
        text = _SPACED_PRODUCT.sub(r"\1", text).replace("( ", "(").replace(" )", ")")
        cells = text.split()
    if '"' in text:
        return [quoted.strip() or bare or '""' for quoted, bare in _QUOTED_OR_BARE.findall(text)]
    return cells
