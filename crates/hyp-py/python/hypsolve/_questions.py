"""The planning questions. Each is made from its request in Rust, so its keywords are its command's options.

Type checkers read `_questions.pyi`, which `python -m hypsolve._questions` prints.
"""

import inspect
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from . import _native
from ._keywords import Annotation, Keyword
from ._model import Fit, Model

_FITTING = (
    Keyword("time_limit", "Give up after so many seconds [default: never]", "float"),
    Keyword("threads", "Use this many threads [default: one per core]", "int"),
    Keyword("progress", "Show a live line on standard error", "bool"),
)


def _question(name: str, positional: int, result: type[Model] | type[Fit], extra: Sequence[Keyword] = ()) -> Any:
    summary, described = _native.describe(name)
    own = [Keyword(**keys) for keys in described]
    own += [replace(each, name=alias, help=f"The same as {each.name}") for each in own for alias in each.aliases]
    keywords = {each.name: each for each in (*own, *extra)}
    parameters = [each.parameter(index < positional) for index, each in enumerate(keywords.values())]
    signature = inspect.Signature(parameters, return_annotation=Annotation(result.__name__))

    def ask(*arguments: Any, **named: Any) -> Model | Fit:
        for key in sorted(named.keys() - keywords.keys()):
            hint = "".join(f"; did you mean {near!r}?" for near in get_close_matches(key, keywords, 1))
            raise TypeError(f"{key!r} is not a setting here{hint}")
        given = signature.bind(*arguments, **named).arguments
        values = {key: keywords[key].value(value) for key, value in given.items() if value is not None}
        return result._from_question(name, {key: value for key, value in values.items() if value is not None})

    function: Any = ask
    function.__name__ = function.__qualname__ = name
    function.__signature__ = signature
    function.__doc__ = "\n".join([f"{summary}.", "", "Args:", *(each.documentation() for each in keywords.values())])
    return function


read_assortment = _question("read_assortment", 2, Model)
read_location = _question("read_location", 3, Model)
read_conjoint = _question("read_conjoint", 2, Model)
fit_visits = _question("fit_visits", 2, Fit, _FITTING)
fit_sales = _question("fit_sales", 1, Fit, _FITTING)

_PREAMBLE = """\
# Printed by `python -m hypsolve._questions`.
# fmt: off
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias

from ._frames import Table
from ._model import Fit, Model

Share: TypeAlias = float | str
"""


def _declaration(function: Callable[..., object]) -> str:
    signature, lines = inspect.signature(function), []
    for parameter in signature.parameters.values():
        lines += ["*"] if parameter.kind is parameter.KEYWORD_ONLY and "*" not in lines else []
        lines.append(str(parameter))
    listed = "".join(f"    {line},\n" for line in lines)
    documentation = textwrap.indent(f'"""{function.__doc__}\n"""', "    ")
    return f"\ndef {function.__name__}(\n{listed}) -> {signature.return_annotation}:\n{documentation}\n"


def _stub() -> str:
    return _PREAMBLE + "".join(
        map(_declaration, (read_assortment, read_location, read_conjoint, fit_visits, fit_sales))
    )


if __name__ == "__main__":
    print(_stub(), end="")
