"""`symmaxent verify`."""

from argparse import Namespace

from symmaxent.certificates.verify import verify
from symmaxent.cli.progress import Progress


def run(options: Namespace) -> int:
    with Progress("verifying"):
        claims = verify(options.certificate)
    for claim in claims:
        print(f"verified: the value lies in [{claim['lower']}, {claim['upper']}] nats")
    return 0
