"""Run one command, and turn its failures into a message and an exit status."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from symmaxent.cli.options import parse
from symmaxent.cli.reports import complain
from symmaxent.errors import LimitError, SymmaxentError


def main(arguments: Sequence[str] | None = None) -> int:
    """0: answered. 1: not proved. 2: bad input."""
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
        # Each command is imported alone, so that none pays for another's libraries.
        status: int = import_module(f"symmaxent.cli.{options.command}").run(options)
        sys.stdout.flush()
    except SymmaxentError as error:
        return complain(error)
    except MemoryError:
        return complain(LimitError("the machine ran out of memory; solve a smaller problem, or draw fewer samples"))
    except KeyboardInterrupt:
        print("symmaxent: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush fails too
        return 141
    return status


def as_process() -> int:
    """`main`, with settings that belong to a process of our own."""
    # Floats only make guesses here, so a pool of BLAS threads costs more to start than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    status = main()
    gc.freeze()  # spares the last collection at exit
    return status
