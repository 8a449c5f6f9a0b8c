"""Print every table in Markdown, and optionally draw the plot."""

import argparse
import os

os.environ.setdefault("OMP_NUM_THREADS", "1")  # every tool gets one core; NumPy reads this on import

from benchmarks import accuracy, scaling, stress, targets

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("--plot", metavar="OUT.png", help="draw time against n and against 1/eta")
options = parser.parse_args()

accuracy.report()
targets.report()
stress.report()
if options.plot:
    scaling.draw(options.plot)
