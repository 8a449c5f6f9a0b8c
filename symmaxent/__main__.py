"""`python -m symmaxent` is the command `symmaxent`."""

import sys

from symmaxent.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
