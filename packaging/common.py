"""What the build scripts share. They need only Python's standard library to start."""

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD = ROOT / "build" / "installers"
DIST = ROOT / "dist"
VERSION: str = runpy.run_path(str(ROOT / "core" / "base" / "version.py"))["VERSION"]
PORTABLE_NOTE = "While this file is here, Fire Dispatch keeps its settings in this folder.\n"


def run(*command: str | Path, env: dict[str, str] | None = None, timeout: float = 1800) -> None:
    print("+", *command, flush=True)
    subprocess.run(command, check=True, env={**os.environ, **(env or {})}, timeout=timeout)


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def build_python() -> Path:
    """A Python for this machine with the pinned packages and nothing else."""
    folder = BUILD / f"venv-{sys.version.split()[0]}"
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not python.exists():
        run(sys.executable, "-m", "venv", folder)
    pins = HERE / "requirements-native.txt"
    run(python, "-m", "pip", "install", "--quiet", "--no-deps", "-r", pins)
    return python


def stage(work: Path, python: Path, packages: Path | None = None) -> None:
    """Make the icons, licence texts and font that the spec picks up from ``work``."""
    run(python, HERE / "stage.py", work / "stage", *([packages] if packages else []))


def freeze_arguments(work: Path) -> list[str]:
    spec = os.path.relpath(HERE / "firedispatch.spec", work)
    return ["-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", spec]


def freeze(platform: str) -> Path:
    """Freeze the program for this machine. Returns the folder that holds the result."""
    work, python = fresh(BUILD / platform), build_python()
    stage(work, python)
    subprocess.run([python, *freeze_arguments(work)], check=True, cwd=work)
    return work


def publish(platform: str, *artefacts: Path) -> None:
    lines = []
    for artefact in artefacts:
        with artefact.open("rb") as file:
            lines.append(f"{hashlib.file_digest(file, 'sha256').hexdigest()}  {artefact.name}\n")
        print(f"{artefact.name}: {artefact.stat().st_size / 1e6:.1f} MB")
    (DIST / f"SHA256SUMS-{platform}.txt").write_text("".join(lines), newline="\n")
