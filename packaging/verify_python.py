"""Proves that a folder holds the Python Software Foundation's own build for Windows."""

import hashlib
import shutil
import subprocess
from pathlib import Path

_SIGNER = "O=Python Software Foundation/"
_NOT_IN_THE_CATALOGUE = {
    "Lib/xml/__init__.py": "8e7bc2b8a9974751e0bf0be8e8fd3c116fb0ed2ff2e372f693a7e3659a46f8dc"
}
"""A docstring and ``__all__``, which were compared with CPython's source."""
_UNUSED = (
    "Doc include libs Tools Lib/idlelib Lib/site-packages Lib/test Lib/tkinter Lib/turtledemo "
    "Lib/unittest/test Lib/venv/scripts"
)
_RUNTIME = ("vc*.dll", "msvcp*.dll", "concrt*.dll")
"""Microsoft's files, whose root certificate Debian lacks. PySide6's copies take their place."""


def _signed(file: Path) -> bool:
    # Without both flags, osslsigncode would fetch revocation lists.
    command = ["osslsigncode", "verify", "-ignore-cdp", "-ignore-crl", "-in", str(file)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    signer = done.stdout.partition("Subject:")[2].partition("\n")[0]
    return not done.returncode and _SIGNER in signer


def verify(folder: Path) -> None:
    """Remove what the build has no use for, and stop unless all the rest is vouched for."""
    for name in _UNUSED.split():
        shutil.rmtree(folder / name, ignore_errors=True)
    for cache in list(folder.rglob("__pycache__")):
        shutil.rmtree(cache)
    for pattern in _RUNTIME:
        for file in folder.glob(pattern):
            file.unlink()
    catalogue = (folder / "DLLs/python_lib.cat").read_bytes()
    files = [path for path in sorted(folder.rglob("*")) if path.is_file() and path.stat().st_size]
    for file in files:
        name, digest = file.relative_to(folder).as_posix(), hashlib.sha256(file.read_bytes())
        if file.suffix.lower() in (".exe", ".dll", ".pyd", ".cat"):
            sound = _signed(file)
        else:
            sound = digest.digest() in catalogue or file.suffix in (".txt", ".ico")
            sound = sound or _NOT_IN_THE_CATALOGUE.get(name) == digest.hexdigest()
        if not sound:
            raise SystemExit(f"{name} is not signed by the Python Software Foundation.")
    print(f"Python's signatures vouch for its {len(files)} files.", flush=True)
