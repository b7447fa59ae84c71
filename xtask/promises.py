"""Fails if the package hypsolve in the second folder breaks the interface of the one in the first."""

import sys

import griffe


def main() -> None:
    old, new = (griffe.load("hypsolve", search_paths=[folder], resolve_aliases=True) for folder in sys.argv[1:])
    breakages = [breakage.explain() for breakage in griffe.find_breaking_changes(old, new)]
    sys.exit("\n".join(breakages) or None)


if __name__ == "__main__":
    main()
