"""The `rcrel` program, also run as `python -m rcrel`. What holds for the whole process is set here."""

import signal
import sys


def run() -> None:
    # Nothing needs tidying after Ctrl-C, so it ends the process at once. The imports come later: they are slow.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    from .allocator import keep_freed_memory
    from .cli.main import main

    keep_freed_memory()
    sys.exit(main())


if __name__ == "__main__":
    run()
