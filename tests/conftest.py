import io
import json
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from symmaxent.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=int(os.environ.get("SYMMAXENT_EXAMPLES", 25)),
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def answer(self):
        assert (self.status, self.err) == (0, "")
        (only,) = self.objects
        return only

    def assert_refused(self, *words):
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        assert all(word in self.err for word in words), self.err


@pytest.fixture
def command(capsys, monkeypatch):
    """Run the command line in this process, with `given` as its standard input."""

    def run(*arguments, given=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(given.encode())))
        return Outcome(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run
