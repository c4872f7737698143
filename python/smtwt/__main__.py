"""The `smtwt` command."""

import shutil
import signal
import sys

from . import _native


def main() -> None:
    # The command line handles Ctrl-C itself.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    is_module = sys.argv[0].endswith("__main__.py")
    launcher = (shutil.which("smtwt") or "smtwt") if is_module else sys.argv[0]
    sys.exit(_native.main([launcher, *sys.argv[1:]]))


if __name__ == "__main__":
    main()
