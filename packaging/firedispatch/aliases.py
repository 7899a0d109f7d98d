"""Makes plain ``core``, ``ui`` and ``resources`` other names for the installed packages.

The window's sources import the plain names, and pip installs them under ``firedispatch``.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

__all__ = ["take_names", "take_names_if_free"]

_NAMES = "core", "ui", "resources"
_PREFIX = "firedispatch."


class _Aliases:
    """Finds and loads a plain name by importing the same name under ``firedispatch``."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name.partition(".")[0] not in _NAMES or (real := find_spec(_PREFIX + name)) is None:
            return None
        # importlib.abc.Loader is not inherited, because importing it would slow every command.
        spec = ModuleSpec(name, self, origin=real.origin)  # type: ignore[arg-type]
        spec.submodule_search_locations = real.submodule_search_locations
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        """Import the real module, before an empty stand-in is put under the plain name.

        It is not returned, because Python would overwrite its ``__spec__``.
        """
        import_module(_PREFIX + spec.name)

    def exec_module(self, stand_in: ModuleType) -> None:
        sys.modules[stand_in.__name__] = sys.modules[_PREFIX + stand_in.__name__]


_FINDER = _Aliases()


def take_names() -> None:
    """Take the plain names, hiding any other modules on the path that have them."""
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)


def take_names_if_free() -> None:
    """Take the plain names, or raise ImportError if the program has another use for one."""
    if _FINDER in sys.meta_path:
        return
    for name in _NAMES:
        if other := _other_module(name):
            raise ImportError(
                f"firedispatch.ui needs the module name {name!r} for itself, but this program "
                f"already has {other}. Rename that module, or import only firedispatch.core.",
                name="firedispatch.ui",
            )
    take_names()


def _other_module(name: str) -> str | None:
    """Describe the module, loaded or not, that an alias of this name would hide."""
    if name in sys.modules:
        return repr(sys.modules[name])
    found, ours = find_spec(name), find_spec(_PREFIX + name)
    if found is None:
        return None
    if found.origin is None:  # a folder without __init__.py, which may hold only data
        folders = found.submodule_search_locations or ()
        return next((folder for folder in folders if any(Path(folder).glob("*.py"))), None)
    if ours and ours.origin and Path(found.origin).resolve() == Path(ours.origin).resolve():
        return None  # an editable install, used from its checkout
    return found.origin
