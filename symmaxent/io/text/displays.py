"""What MATLAB, Octave, R, Julia, Python and LaTeX put around numbers when they print them.

Every function keeps each row on the line where it began, so that messages point to the right place.
"""

import re

from symmaxent.errors import InputError
from symmaxent.io.text.splitting import SPACE, split_cells
from symmaxent.io.text.tables import elided

_REAL = r"[+-]?[0-9.]++(?:[eEdD][+-]?[0-9]++)?"
_PAIR = re.compile(rf"\( *+({_REAL}) *+, *+({_REAL}) *+\)")
_COLUMNS = re.compile(r"\s*Columns? ([0-9]{1,9})(?: (?:through|and|to) ([0-9]{1,9}))?:?\s*")
_R_HEADER = re.compile(r"\s*+\[,([0-9]{1,9})\](?:\s++\[,([0-9]{1,9})\])*+\s*")
_R_LABEL = re.compile(r"\s*+\[([0-9]{1,9})(,?)\]\s++(?=[^\s,;\[])")
_JULIA = re.compile(r"[0-9](?:\u00d7[0-9]+|-element) .{0,200}\{.{0,200}:$", re.MULTILINE)

# Each rewrite is tried only if the text holds its first item.
_REWRITES = [
    ("np.", r"np\.(?:float|complex|u?int)[0-9]+\(([^()\n]*+)\)", r"\1"),
    ("Fraction(", r"Fraction\((-?[0-9]++), *([0-9]++)\)", r"\1/\2"),
    ("Rational(", r"Rational\((-?[0-9]++), *([0-9]++)\)", r"\1/\2"),
    ("('", r"(?:Decimal|mpf)\('([^'\n]*+)'\)", r"\1"),
    ("mpc(", r"mpc\(real='([^'\n]*+)', imag='([^'\n]*+)'\)", r"\1+\2j"),
    ("`", r"(?<=[0-9.])`{1,2}[0-9.]*+", ""),
    ("[", r"(?m)^(?:Out|In) ?\[[0-9]++\](?://\w+)?[:=]+", ""),
    (" rows x ", r"(?m)^\[[0-9]++ rows x [0-9]++ columns\]", ""),
    (", , ", r"(?m)^, , ([0-9]++) *$", r"slice \1:"),
    ("\\begin", r"\\(?:begin|end)\{(?:\w?matrix|array)\}(?:\{[lcr|]+\})?|\\left[(\[]|\\right[)\]]|\\[\[\]]|\$", ""),
    ("frac{", r"\\[dt]?frac\{([^{}\n+-]*+)\}\{([0-9]++)\}", r"\1/\2"),
]


def plain_lines(lines: list[str]) -> list[str]:
    text = "\n".join(lines)
    if (cut := text.find("[ reached ")) >= 0:
        raise elided(text.count("\n", 0, cut) + 1)
    for trigger, pattern, replacement in _REWRITES:
        if trigger in text:
            text = re.sub(pattern, replacement, text)
    if "\u22c5" in text and _JULIA.search(text):
        text = text.replace("\u22c5", "0")  # Julia's mark for a zero that the matrix's type guarantees
    lines = text.split("\n")
    if "[,1]" in text or re.search(r"(?m)^ *+\[1\] ++[-0-9]", text):
        lines = _without_r_labels(lines)
    if "Column" in text or "[,1]" in text:
        lines = _with_columns_joined(lines)
    return _with_square_pairs_joined(lines) if _PAIR.search(text) else lines


def pairs_as_complex(text: str) -> str:
    """Octave, C++ and Fortran write a complex number as (real,imaginary)."""
    return _PAIR.sub(r"\1+\2j", text)


def _with_square_pairs_joined(lines: list[str]) -> list[str]:
    """Pairs are complex numbers only if n lines hold n of them each. Otherwise they are points."""
    counts = [len(_PAIR.findall(line)) for line in lines if ")" in line and not _PAIR.sub("", line).strip(" \t,")]
    if counts and min(counts) == max(counts) > 1 and len(counts) % counts[0] == 0:
        return [pairs_as_complex(line) for line in lines]
    return lines


def _without_r_labels(lines: list[str]) -> list[str]:
    plain = list(lines)
    vector, length = None, 0
    for i, line in enumerate(lines):
        if header := _R_HEADER.fullmatch(line):
            plain[i] = f"Columns {header[1]} through {header[2] or header[1]}"
        elif label := _R_LABEL.match(line):
            plain[i] = line[label.end() :]
            if label[2]:
                continue
            if label[1] == "1":
                vector, length = i, 0
            elif vector is None or int(label[1]) != length + 1:
                raise InputError(f"line {i + 1}: entry {label[1]} does not follow the line above; copy the whole print")
            length += len(plain[i].split())
            if vector is not None and vector < i:
                plain[vector], plain[i] = f"{plain[vector]} {plain[i]}", ""
    return plain


def _with_columns_joined(lines: list[str]) -> list[str]:
    """A wide matrix is printed in blocks, each under a line such as "Columns 1 through 6"."""
    joined = list(lines)
    targets: list[int] = []
    done = 0
    for i, line in enumerate(lines):
        if not (columns := _COLUMNS.fullmatch(line)):
            continue
        first, last = int(columns[1]), int(columns[2] or columns[1])
        block = _block_below(lines, i)
        if first == 1:
            targets, done = block, 0
        widths = {len(split_cells(lines[row], SPACE)) for row in block}
        if first != done + 1 or len(block) != len(targets) or widths != {last - done}:
            raise InputError(
                f"line {i + 1}: the block of columns {first} to {last} does not fit its heading or those above; "
                "copy the whole print"
            )
        joined[i], done = "", last
        for target, row in zip(targets, block) if first > 1 else ():
            joined[target], joined[row] = f"{joined[target]}  {lines[row]}", ""
    return joined


def _block_below(lines: list[str], heading: int) -> list[int]:
    block: list[int] = []
    for i in range(heading + 1, len(lines)):
        if re.match(r"\s*+(?:[-+.0-9]|NaN|NA|Inf)", lines[i]) and not lines[i].rstrip().endswith("*"):
            block.append(i)
        elif block or lines[i].strip():
            break
    return block
