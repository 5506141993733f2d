"""The `rcrel` program, also run as `python -m rcrel`."""

import sys


def run() -> None:
    from .cli.main import main

    sys.exit(main())


if __name__ == "__main__":
    run()
