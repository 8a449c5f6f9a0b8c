"""The processes behind --jobs."""

import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager


@contextmanager
def worker_pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    """A pool whose workers leave Ctrl-C to the command, which then stops them."""
    context = multiprocessing.get_context("spawn")  # a fork could copy a lock that the progress thread holds
    with ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        try:
            yield pool
        except BaseException:
            for worker in context.active_children():
                worker.terminate()
            raise
