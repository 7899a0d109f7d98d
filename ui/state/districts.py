"""The prepared districts on this computer. A scenario names one, and holds no path to it."""

import re
from dataclasses import replace
from pathlib import Path

import resources
from core.base.errors import InputError
from core.district.district import District, Runner, right_here
from core.formats.disk import cannot_read, naming, write_bytes

__all__ = ["Districts"]


class Districts:
    """The readers are imported on use, to keep the start quick."""

    def __init__(self, home: Path) -> None:
        self._folder = home / "districts"
        self._open: tuple[str, District | None] = "", None
        self.runner: Runner = right_here
        """Does the searches for routes. Set it before a district is opened."""
        self.trouble = ""
        """Why the last one that was asked for could not be opened, if its file is there."""

    def file(self, name: str, beside: Path | None = None) -> Path | None:
        folders = [self._folder, resources.FOLDER, *([beside.parent] if beside else [])]
        paths = (
            folder / name for folder in folders if re.fullmatch(r"[\w -]+\.firedistrict", name)
        )
        return next((path for path in paths if path.is_file()), None)

    def find(self, name: str, beside: Path | None = None) -> District | None:
        if name != self._open[0] and (path := self.file(name, beside)):
            from core.formats.district.sources import whole

            try:
                with naming(path.name):
                    self._open, self.trouble = (name, self._opened(whole(path, "district"))), ""
            except InputError as error:
                self._open, self.trouble = (name, None), str(error)
        return self._open[1] if name == self._open[0] else None

    def _opened(self, data: bytes) -> District:
        from core.formats.district.district_file import open_district

        return replace(open_district(data), run=self.runner)

    def keep(self, data: bytes, title: str) -> str:
        """Store a district, and give its name.

        Only the same content shares a name, so that no district in use is replaced.
        """
        from core.formats.district.district_file import DISTRICT_SUFFIX

        district = self._opened(data)
        mark = f"-{district.identity[:8]}"
        name = re.sub(r"[^\w -]|-[0-9a-f]{8}$", "", title)[:40].strip() + mark + DISTRICT_SUFFIX
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise cannot_read(self._folder, error) from None
        write_bytes(self._folder / name, data)
        self._open, self.trouble = (name, district), ""
        return name
