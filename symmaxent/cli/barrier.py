"""`symmaxent barrier`."""

from argparse import Namespace

from symmaxent.barrier import entropic_barrier
from symmaxent.cli.inputs import only_item
from symmaxent.cli.progress import Progress
from symmaxent.cli.reports import Accuracy, Report, print_all
from symmaxent.domains.polytope import Polytope
from symmaxent.errors import InputError
from symmaxent.exact.convert import as_array
from symmaxent.io.read import read_items


def run(options: Namespace) -> int:
    accuracy = Accuracy.of(options.digits)
    try:
        point = as_array(options.at)
    except InputError as error:
        raise type(error)(f"--at: {error}") from None
    table = only_item(read_items(options.file, options.array), "table")
    with Progress("solving") as progress:
        body = Polytope.from_halfspaces(table) if options.halfspaces else Polytope(table)
        barrier = entropic_barrier(body, point, accuracy.working, options.method, on_step=progress.observer)
        rows = [("entropic barrier", f"{accuracy.text(barrier.value)} nats")]
        fields = {"value": accuracy.json(barrier.value), "gradient": None, "hessian": None}
        if barrier.gradient is not None and barrier.hessian is not None:
            rows += accuracy.rows("gradient", barrier.gradient) + accuracy.rows("Hessian", barrier.hessian)
            fields |= {"gradient": accuracy.json(barrier.gradient), "hessian": accuracy.json(barrier.hessian)}
    rows.append(("convention", "minus the greatest differential entropy of a law on the polytope with this mean"))
    report = Report(rows, fields | {"unit": "nats", "method": barrier.method}, [*table.notes, *barrier.notes])
    return print_all([report], 1, options.json)
