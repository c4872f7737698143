"""The `smtwt` command."""

import signal
import sys

from . import _native, _snapshot


def main(snapshot: _snapshot.Snapshot | None = None) -> None:
    """Runs the command line. In a cluster's task, `snapshot` holds the submitted functions."""
    # The command line handles Ctrl-C itself.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    functions = snapshot.functions if snapshot else []
    host = _snapshot.SnapshotHost(snapshot) if snapshot else None
    sys.exit(_native.main(["smtwt", *sys.argv[1:]], _snapshot.install, functions, host))


if __name__ == "__main__":
    main()
