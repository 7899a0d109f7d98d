"""How much of a sheet is printed. Each choice has all that the one before it has."""

from typing import Literal, TypeAlias, get_args

__all__ = ["PAGES", "Pages"]

Pages: TypeAlias = Literal["radio", "orders", "all"]
PAGES: tuple[Pages, ...] = get_args(Pages)
