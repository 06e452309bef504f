"""The `peaktrack` command."""

import os
import signal
import subprocess
import sys

from ._errors import PeakTrackError
from ._link import find_tool


def main() -> int:
    try:
        command = [find_tool(), *sys.argv[1:]]
        if sys.platform == "win32":
            # Windows has no exec. The tool gets Ctrl+C too, and needs time to print its result.
            for interrupt in (signal.SIGINT, signal.SIGBREAK):
                signal.signal(interrupt, lambda *_: None)
            return subprocess.call(command)

        # Python ignores these, and the tool's children would inherit that.
        for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(ignored, signal.SIG_DFL)
        os.execv(command[0], command)
    except (PeakTrackError, OSError) as error:
        print(f"peaktrack: error: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
