"""Whether empty rows separate tables or lie within one. Shape decides, or nothing does."""

from symmaxent.errors import InputError
from symmaxent.io.text.tables import Row, is_square, looks_hermitian


def grouped(blocks: list[list[Row]], square: bool) -> list[list[Row]]:
    """The rows of each table, from the blocks of rows that empty rows separate."""
    whole = [row for block in blocks for row in block]
    if len(blocks) == 1 or len(blocks) == len(whole) or is_square(whole):
        return [whole]
    widths = {max(row.width for row in block) for block in blocks}
    matrices = _as_squares(blocks)
    if matrices and (square or len(widths) > 1 or _mostly_states(matrices)):
        return matrices
    if square and 2 * sum(map(is_square, blocks)) >= len(blocks) and len(whole) > max(widths) > 1:
        return _with_strays(blocks)
    if len(widths) == 1 and all(len(block) >= max(2, *widths) for block in blocks):
        raise InputError(
            f"line {blocks[1][0].line - 1}: this empty row may separate two tables or lie within one; "
            "remove it, or put a title such as 'second:' above the next table"
        )
    return [whole]


def _as_squares(blocks: list[list[Row]]) -> list[list[Row]]:
    matrices: list[list[Row]] = []
    pending: list[Row] = []
    width = 0
    for block in blocks:
        pending += block
        width = max(width, *(row.width for row in block))
        if len(pending) == width > 1:
            matrices.append(pending)
            pending, width = [], 0
    return [] if pending else matrices


def _mostly_states(matrices: list[list[Row]]) -> bool:
    """Whether the matrices cannot be taken for points: they are Hermitian, or not real."""
    sample = matrices[:20]
    complex_entries = any(cell.endswith(("i", "j", "j)", "I", "im")) for row in sample[0] for cell in row.cells)
    return complex_entries or 2 * sum(map(looks_hermitian, sample)) > len(sample)


def _with_strays(blocks: list[list[Row]]) -> list[list[Row]]:
    """Among square matrices, a lone row is what is left of one, and must not pass for a spectrum."""
    for block in blocks:
        if len(block) == 1 or max(row.width for row in block) == 1:
            raise InputError(
                f"line {block[0].line}: this row belongs to no square matrix; remove it, or give it a title"
            )
    return blocks
