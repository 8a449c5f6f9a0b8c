"""Run a heavy reader in a process of its own.

On a damaged file, the compiled readers of MATLAB and HDF5 files can crash, loop or take all memory. Here that
becomes an error. The pickles are messages between the two processes; the user's file is only bytes inside one.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, TypeVar

from symmaxent import limits
from symmaxent.errors import InputError, LimitError
from symmaxent.io.source import damaged

Result = TypeVar("Result")

# The limit is on processor time. The clock is a last resort, generous because the machine may be busy.
_CLOCK_FACTOR = 12


def require_extra(module: str, extra: str, kind: str) -> None:
    try:
        import_module(module)
    except ImportError:
        raise InputError(
            f"reading {kind} files needs {module}, which is not installed; "
            f"run 'pip install {module}' (it is in the extra symmaxent[{extra}]), or save the numbers as text or .npy"
        ) from None


def isolated(kind: str, reader: Callable[..., Result], content: bytes, *arguments: Any) -> Result:
    """`reader(content, *arguments)`, with bounded time and memory."""
    seconds = limits.MAX_READER_SECONDS * (1 + len(content) // 10**6)
    request = pickle.dumps((kind, seconds, limits.MAX_READER_BYTES, reader, (content, *arguments)))
    paths = os.pathsep.join(os.path.abspath(path) for path in sys.path)
    environment = os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", "-m", __name__]
    too_slow = LimitError(f"reading the {kind} file passed the limit of {seconds} s; save it again, or as .npy")
    try:
        child = subprocess.run(
            command, input=request, capture_output=True, env=environment, timeout=_CLOCK_FACTOR * seconds, check=False
        )
    except subprocess.TimeoutExpired:
        raise too_slow from None
    except OSError as error:
        raise InputError(f"cannot start the reader of {kind} files ({error}); save the numbers as .npy") from None
    if hasattr(signal, "SIGXCPU") and child.returncode == -signal.SIGXCPU:
        raise too_slow
    if child.returncode:
        last_words = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise damaged(kind, f"its reader stopped with status {child.returncode} {last_words}".strip())
    answer = pickle.loads(child.stdout)
    if isinstance(answer, InputError):
        raise answer
    return answer


def _restrain(seconds: int, memory: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    bounds = {
        resource.RLIMIT_CPU: int(time.process_time()) + 1 + seconds,
        resource.RLIMIT_DATA: memory,
        resource.RLIMIT_CORE: 0,
    }
    for which, bound in bounds.items():
        with suppress(ValueError, OSError):  # a stricter bound is in force
            resource.setrlimit(which, (bound, resource.getrlimit(which)[1]))


def _serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    kind, seconds, memory, reader, arguments = pickle.load(sys.stdin.buffer)
    _restrain(seconds, memory)
    warnings.simplefilter("ignore")
    try:
        answer = reader(*arguments)
    except InputError as error:
        answer = error
    except MemoryError:
        answer = LimitError(f"reading the {kind} file needs more than the limit of {memory:,} bytes; split it")
    except Exception as error:
        answer = damaged(kind, error)
    pickle.dump(answer, replies)
    replies.flush()


if __name__ == "__main__":
    _serve()
