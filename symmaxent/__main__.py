"""`python -m symmaxent` is the command `symmaxent`."""

import sys

from symmaxent.cli.main import as_process

if __name__ == "__main__":
    sys.exit(as_process())
