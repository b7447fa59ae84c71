"""The `hyp` command, for an installation that has no Rust."""

import sys

from . import _native


def main() -> None:
    sys.exit(_native.command_line(["hyp", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
