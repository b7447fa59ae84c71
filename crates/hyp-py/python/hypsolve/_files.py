"""The files that the `hyp` command reads and writes."""

import json
import os

from . import _native
from ._problem import Problem
from ._result import Result
from ._scalars import wrong_type


def read(path: str | os.PathLike[str]) -> Problem:
    """Reads a problem from `hyp/1` JSON, model text or `.nl`.

    What looks like a slip in model text is an error, unless a `variables` line vouches for the names.

    Raises:
        OSError: The file cannot be opened.
        ValueError: Its content is wrong. The message names the place.
    """
    native, notices = _native.read_problem(path)
    problem = Problem._wrap(native)
    problem._notices = tuple(notices)
    return problem


def read_result(path: str | os.PathLike[str]) -> Result:
    """Reads a `hyp-result/1` file, such as one from `hyp solve --output`. It raises what `read` does."""
    return Result._from_record(json.loads(_native.read_result(path)), None)


def write(value: Problem | Result, path: str | os.PathLike[str]) -> None:
    """Writes a problem or a result as JSON, or a problem as model text if the name ends in `.hyp`.

    Numbers keep every bit. An existing file is replaced in one step, so a failure leaves it whole.

    Raises:
        OSError: The file cannot be written.
    """
    if isinstance(value, Problem):
        _native.write_problem(value._native, path)
    elif isinstance(value, Result):
        _native.write_result(json.dumps(value.to_dict()), path)
    else:
        raise wrong_type("value", "a hypsolve.Problem or Result, followed by the path", value)
