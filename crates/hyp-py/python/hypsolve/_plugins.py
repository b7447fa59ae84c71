"""Registers hyp with Pyomo, whichever of the two is imported first. Importing Pyomo here would slow every start."""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

_TRIGGER = "pyomo.environ"


def _register() -> None:
    importlib.import_module("._pyomo", __package__)


class _Finder:
    """Finds Pyomo as Python would, and registers once it has been loaded."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name != _TRIGGER:
            return None
        others = (finder.find_spec(name, path, target) for finder in sys.meta_path if not isinstance(finder, _Finder))
        spec = next(filter(None, others), None)
        if spec is not None and spec.loader is not None:
            load = spec.loader.exec_module

            def load_and_register(module: ModuleType) -> None:
                load(module)
                if module.__name__ == _TRIGGER:
                    _register()

            spec.loader.exec_module = load_and_register  # type: ignore[method-assign]
        return spec


def install() -> None:
    if _TRIGGER in sys.modules:
        _register()
    else:
        sys.meta_path.insert(0, _Finder())
