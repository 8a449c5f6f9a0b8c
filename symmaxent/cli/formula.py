"""`symmaxent formula`."""

import re
from argparse import Namespace

import sympy

from symmaxent.cli.progress import Progress
from symmaxent.errors import InputError
from symmaxent.symbolic import closed_form


def run(options: Namespace) -> int:
    words = " ".join(options.pattern).replace(",", " ").split()
    if not words or not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
        raise InputError("the pattern must be whole numbers, the multiplicities of y's distinct values, such as 2 1")
    counts = [int(word) for word in words]
    show = sympy.latex if options.latex else str
    with Progress():
        form = closed_form(counts, 1 if options.rank is None else options.rank, orbit=options.orbit)
        diagonal = ", ".join(show(y) for y, m in zip(form.y, counts) for _ in range(m))
        lines = [f"{'%' if options.latex else '#'} Y = diag({diagonal})", f"E = {show(form.value)}"]
        for y, entry in zip(form.y, form.gradient) if options.gradient else ():
            name = f"(\\nabla E)_{{{show(y)}}}" if options.latex else f"gradient at each {y}"
            lines.append(f"{name} = {show(entry)}")
    print("\n".join(lines))
    return 0
