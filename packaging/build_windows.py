"""Builds Setup.exe and the portable zip in dist/, on Windows or on Linux through Wine."""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from common import (
    BUILD,
    DIST,
    HERE,
    PORTABLE_NOTE,
    VERSION,
    build_python,
    freeze,
    freeze_arguments,
    fresh,
    publish,
    run,
    stage,
)
from wine import windows_python, wine

WORK = BUILD / "windows"
BUNDLE = WORK / "dist" / "firedispatch"
SETUP = DIST / f"FireDispatch-{VERSION}-Setup.exe"
_NATIVE = os.name == "nt"


def _freeze_in_wine(official: Path | None) -> None:
    python = windows_python(official)
    stage(fresh(WORK), build_python(), python / "Lib" / "site-packages")
    with wine(WORK / "prefix") as session:
        print(session.run(python / "python.exe", *freeze_arguments(WORK), cwd=WORK, timeout=1800))
        print(session.run(BUNDLE / "firedispatch.exe", "self-test"))


def _has_signature(file: Path) -> bool:
    """Whether a 64-bit program's header points to a certificate table."""
    data = file.read_bytes()
    entry = int.from_bytes(data[0x3C:0x40], "little") + 24 + 112 + 4 * 8
    return any(data[entry : entry + 8])


def _sign(file: Path, options: argparse.Namespace) -> None:
    """The password comes from the environment, and the command is kept out of the output."""
    if options.sign_with:
        words = [word.strip('"') for word in shlex.split(options.sign_with, posix=not _NATIVE)]
        if subprocess.run([w.replace("{}", str(file)) for w in words], check=False).returncode:
            sys.exit(f"Signing {file.name} failed.")
    certificate, timestamp = options.certificate, options.timestamp
    if certificate is None:
        return
    password = os.environ.get("FIREDISPATCH_CERTIFICATE_PASSWORD", "")
    signed = file.with_suffix(".signed")
    command: list[str | Path]
    if _NATIVE:
        command = ["signtool", "sign", "/fd", "SHA256", "/f", certificate, "/p", password]
        command += [*(["/tr", timestamp, "/td", "SHA256"] if timestamp else []), file]
    else:
        command = [
            "osslsigncode",
            "sign",
            "-h",
            "sha256",
            "-pkcs12",
            certificate,
            "-pass",
            password,
        ]
        command += [*(["-ts", timestamp] if timestamp else []), "-in", file, "-out", signed]
    if subprocess.run(command, check=False).returncode:
        sys.exit(f"Signing {file.name} failed.")
    if not _NATIVE:
        signed.replace(file)


def make_installer(bundle: Path, output: Path, version: str, compressor: str = "lzma") -> None:
    """The uninstaller gets a list of these very files, and removes nothing else."""
    paths = sorted(bundle.rglob("*"), reverse=True)  # contents before their folders
    names = (str(path.relative_to(bundle)).replace("/", "\\").replace("$", "$$") for path in paths)
    lines = [
        f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n'
        for path, name in zip(paths, names, strict=True)
    ]
    (WORK / "stage" / "remove.nsh").write_text("".join(lines), "utf-8-sig")
    values = {
        "VERSION": version,
        "FILES": bundle / "*",
        "STAGE": WORK / "stage",
        "OUTPUT": output,
        "COMPRESSOR": compressor,
        "SIZE_KB": sum(path.stat().st_size for path in paths) // 1024,
        # NSIS for Windows has only 32-bit stubs, and a 64-bit Wine runs only 64-bit ones.
        "TARGET": "x86-unicode" if _NATIVE else "amd64-unicode",
    }
    makensis = (
        shutil.which("makensis")
        or Path(os.environ.get("PROGRAMFILES(X86)", "")) / "NSIS/makensis.exe"
    )
    run(
        makensis,
        "-V2",
        *(f"-D{key}={value}" for key, value in values.items()),
        HERE / "windows/installer.nsi",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--python", type=Path, help="under Wine: the folder of an official CPython 3.11"
    )
    parser.add_argument("--certificate", type=Path, help="sign with this PKCS#12 file")
    parser.add_argument(
        "--timestamp", metavar="URL", help="a time-stamping service for the signature"
    )
    parser.add_argument(
        "--sign-with",
        metavar="COMMAND",
        help="sign with this command, as a key in hardware needs; {} stands for the file",
    )
    options = parser.parse_args()
    if options.sign_with and "{}" not in options.sign_with:
        parser.error("--sign-with needs {} where the file goes")
    if _NATIVE:
        freeze("windows")
        run(BUNDLE / "firedispatch.exe", "self-test", env={"FIREDISPATCH_HOME": str(WORK / "home")})
    else:
        _freeze_in_wine(options.python)
    for program in sorted(BUNDLE.rglob("*")):  # Smart App Control looks at libraries too
        if program.suffix in (".exe", ".dll", ".pyd") and not _has_signature(program):
            _sign(program, options)
    DIST.mkdir(exist_ok=True)
    make_installer(BUNDLE, SETUP, VERSION)
    _sign(SETUP, options)
    portable = WORK / "portable" / "Fire Dispatch"
    shutil.copytree(BUNDLE, portable)
    (portable / "portable.txt").write_text(PORTABLE_NOTE)
    name = DIST / f"FireDispatch-{VERSION}-windows-portable"
    publish("windows", SETUP, Path(shutil.make_archive(str(name), "zip", portable.parent)))


if __name__ == "__main__":
    main()
