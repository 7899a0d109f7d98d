"""Chooses between the window and a command, and turns errors into messages and exit statuses."""

import errno
import io
import os
import re
import sys
from collections.abc import Sequence

from core.base import units
from core.base.errors import DispatchError, NoPlanError
from core.base.i18n import _, languages, set_language

from . import commands
from .arguments import COMMANDS, command_parser, window_parser

__all__ = ["run"]


def _prepare_streams() -> None:
    """A windowed build has no streams, and a Windows pipe's code page may lack Chinese."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _system_language() -> str:
    if sys.platform == "win32":
        import ctypes
        import locale

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    names = ("LC_ALL", "LC_MESSAGES", "LANG")
    return next((os.environ[name] for name in names if os.environ.get(name)), "")


def _early_language(arguments: Sequence[str]) -> str:
    """The language is needed before parsing, for the parser's own help and messages."""
    asked = re.search(r"\0--language[=\0](\w+)", "\0" + "\0".join(arguments))
    code = asked[1] if asked else _system_language().partition("_")[0]
    return code if code in languages() else "en"


def _split(arguments: Sequence[str]) -> tuple[str | None, list[str]]:
    """The command, if any, and the other arguments as argparse can take them."""
    rest: list[str] = []
    command, start = None, 0
    while start < len(arguments) and arguments[start].startswith(("--language", "--units")):
        start += 1 if "=" in arguments[start] else 2
    for index, argument in enumerate(arguments):
        if index == start and argument in COMMANDS:
            command = argument
        elif rest[-1:] in (
            ["--station"],
            ["--closed"],
        ):  # a southern latitude would look like an option
            rest[-1] += f"={argument}"
        else:
            rest.append(argument)
    return command, rest


def _pipe_closed(error: Exception) -> bool:
    """Windows calls it an invalid argument. An error about a file would carry the file's name."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def run(arguments: Sequence[str]) -> int:
    _prepare_streams()
    set_language(_early_language(arguments))
    command, rest = _split(arguments)
    options = (command_parser(command) if command else window_parser()).parse_args(rest)
    if command is None:
        from ui.application import open_window

        return open_window(options.file, options.language, options.units)
    units.set_system(options.units or "metric")
    try:
        status = commands.HANDLERS[command](options)
        sys.stdout.flush()
    except DispatchError as error:
        print(error, file=sys.stderr)
        return 3 if isinstance(error, NoPlanError) else 2
    except KeyboardInterrupt:
        print(_("Stopped."), file=sys.stderr)
        return 130
    except Exception as error:
        if _pipe_closed(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        from ui.state.log import log_failure

        sentence = _("The program failed: {error}. Details are in {log}.")
        print(sentence.format(error=repr(error), log=log_failure(error)), file=sys.stderr)
        return 1
    return status
