"""Opening, saving and recognising a scenario file. See docs/formats.md for what it holds."""

import os
from pathlib import Path

from ..inputs.scenario import (
    Scenario,
)
from .disk import naming, read_bytes, write_bytes
from .scenario_format import FORMAT
from .scenario_reader import loads
from .scenario_writer import dumps

__all__ = ["SUFFIX", "dumps", "is_scenario", "load_scenario", "loads", "save_scenario"]

SUFFIX = ".firedispatch"


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file, or raise InputError naming the file and the fault."""
    data = read_bytes(Path(path))
    with naming(Path(path).name):
        return loads(data)


def save_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Replace the file atomically, keeping its previous version beside it as ``.bak``."""
    write_bytes(Path(path), dumps(scenario), keep_previous=True)


def is_scenario(path: Path, data: bytes) -> bool:
    """Whether a file claims to be a scenario, however damaged, and not a table or a map."""
    plain = data.replace(b"\0", b"")
    if SUFFIX in path.suffixes or b'"%s"' % FORMAT.encode() in plain:
        return True
    return path.suffix.lower() == ".json" and b'"between_km"' in plain
