"""Where the program keeps its own files, and its log."""

import logging
import os
import sys
from logging.handlers import RotatingFileHandler
from pathlib import Path

__all__ = ["LOG", "home", "log_failure", "start_log"]

LOG = logging.getLogger("firedispatch")
LOG.addHandler(logging.NullHandler())


def home() -> Path:
    """The folder for settings, the station profile, recovery files and the log."""
    if chosen := os.environ.get("FIREDISPATCH_HOME"):
        return Path(chosen)
    beside = Path(sys.executable).parent
    if getattr(sys, "frozen", False) and (beside / "portable.txt").exists():
        return beside / "settings"
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home()) / "Fire Dispatch"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "Fire Dispatch"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "firedispatch"


def start_log() -> Path:
    """Returns the log's path. A log that cannot be written must not stop the program."""
    path = home() / "firedispatch.log"
    if not any(isinstance(handler, RotatingFileHandler) for handler in LOG.handlers):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(path, maxBytes=500_000, backupCount=3, encoding="utf-8")
        except OSError:
            return path
        handler.setFormatter(logging.Formatter("%(asctime)s %(process)d %(levelname)s %(message)s"))
        LOG.addHandler(handler)
        LOG.setLevel(logging.INFO)
    return path


def log_failure(error: BaseException) -> Path:
    path = start_log()
    LOG.error("Unexpected failure", exc_info=error)
    return path
