"""A table of typed values, on its way to a screen, a page or a spreadsheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TypeAlias

__all__ = ["Table", "Value"]

Value: TypeAlias = str | float | datetime | None


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]
