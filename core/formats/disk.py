"""Bytes in and out. A file is either replaced whole or left as it was."""

import contextlib
import errno
import os
import stat
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from ..base.errors import MAX_BYTES, InputError
from ..base.i18n import N_, _

__all__ = [
    "backup_of",
    "cannot_read",
    "check_size",
    "companion",
    "naming",
    "read_bytes",
    "write_bytes",
]

_CAUSES = {
    errno.ENOENT: N_("there is no such file or folder"),
    errno.ENOTDIR: N_("there is no such file or folder"),
    errno.EACCES: N_("it is open in another program, or you are not allowed to use it"),
    errno.EPERM: N_("it is open in another program, or you are not allowed to use it"),
    errno.EISDIR: N_("it is not an ordinary file"),
    errno.ENOSPC: N_("the disk is full"),
    errno.EROFS: N_("the disk is read-only"),
}
_PAUSES_S = (0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.4)
_Result = TypeVar("_Result")


def _patiently(action: Callable[[], _Result]) -> _Result:
    """Try a file operation a few times.

    On Windows a virus scanner or the indexer may hold a file for a moment.
    """
    for pause in _PAUSES_S:
        with contextlib.suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def _cause(error: OSError) -> str:
    known = _CAUSES.get(error.errno or 0)
    return _(known) if known else error.strerror or str(error)


@contextlib.contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a file's name before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(_("{file}: {message}").format(file=name, message=error)) from None


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        sentence = _("The file holds more than the limit of {size} MB.")
        raise InputError(sentence.format(size=MAX_BYTES // 1_000_000))


def cannot_read(path: Path, error: OSError) -> InputError:
    return InputError(_("Cannot read “{file}”: {cause}.").format(file=path, cause=_cause(error)))


def read_bytes(path: Path) -> bytes:
    try:
        with _patiently(lambda: path.open("rb")) as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise cannot_read(path, error) from None
    with naming(path.name):
        check_size(len(data))
    return data


def companion(path: Path, suffix: str) -> bytes | None:
    """The content of the file that differs from this one only in its suffix, if there is one."""
    others = (path.with_suffix(form) for form in (suffix, suffix.upper()))
    return next((read_bytes(other) for other in others if other.is_file()), None)


def backup_of(path: Path) -> Path:
    return path.with_name(path.name + ".bak")


def write_bytes(path: Path, data: bytes, *, keep_previous: bool = False) -> None:
    """Write beside the file, then swap. There is no falling back on writing in place."""
    sentence = _("Cannot write “{file}”: {cause}. Any file of that name is unchanged.")
    failing = path
    try:
        target = Path(os.path.realpath(path))
        mode = None
        if target.exists():
            if not target.is_file():
                raise OSError(errno.EISDIR, "")
            if not os.access(target, os.W_OK):
                raise OSError(errno.EACCES, "")
            mode = stat.S_IMODE(target.stat().st_mode)
            previous = _patiently(target.read_bytes) if keep_previous else data
            if previous != data:
                failing = backup_of(target)
                _swap_in(failing, previous, mode)
                failing = path
        _swap_in(target, data, mode)
    except OSError as error:
        if failing != path:
            sentence = _(
                "Nothing was saved: the backup “{file}” cannot be written, because {cause}."
            )
        raise InputError(sentence.format(file=failing, cause=_cause(error))) from None


def _swap_in(target: Path, data: bytes, mode: int | None) -> None:
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            with contextlib.suppress(OSError):  # memory sticks have no permissions
                draft.chmod(mode)
        _patiently(lambda: draft.replace(target))
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)
    with contextlib.suppress(OSError):  # Windows cannot open a folder, and has no need to
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
