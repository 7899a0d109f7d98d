"""Builds the .deb and the portable archive in dist/, and self-tests the program in them."""

import gzip
import os
import shutil
from email.utils import formatdate
from pathlib import Path

from common import DIST, HERE, PORTABLE_NOTE, ROOT, VERSION, freeze, publish, run

DEPENDS = [
    "libstdc++6",
    "zlib1g",
    "libcups2",
    "libegl1",
    "libgl1",
    "libglib2.0-0",
    "libdbus-1-3",
    "libfontconfig1",
    "libx11-6",
    "libx11-xcb1",
    "libxcb1",
]
"""What every desktop has, so that the package installs with no network."""
MAINTAINER = "Fire Dispatch maintainers <{}>".format(
    os.environ.get("DEBEMAIL", "maintainers@firedispatch.invalid")
)
DESCRIPTION = """plans which engines go to which forest fires, offline
 Fire Dispatch is for the duty officer of a forestry station with several fires
 and too few engines. It shows the trade-off between engines sent and hours to
 put the fires out, and prints the chosen plan for the crews."""


def _documents(folder: Path, stage: Path) -> None:
    """The copyright file and the changelog, in the forms that Debian's policy asks for."""
    folder.mkdir(parents=True)
    texts = ROOT / "LICENSE", stage / "licences/Versions.txt", ROOT / "resources/notices.md"
    common = (
        "The LGPL is in /usr/share/common-licenses/LGPL-3, and the Apache licence in\n"
        "/usr/share/common-licenses/Apache-2.0.\n"
    )
    (folder / "copyright").write_text("\n".join([*(path.read_text() for path in texts), common]))
    entry = (
        f"firedispatch ({VERSION}) stable; urgency=medium\n\n  * Release {VERSION}.\n\n"
        f" -- {MAINTAINER}  {formatdate(localtime=True)}\n"
    )
    (folder / "changelog.gz").write_bytes(gzip.compress(entry.encode(), mtime=0))


def _deb(work: Path, bundle: Path) -> Path:
    root = work / "deb"
    shutil.copytree(bundle, root / "opt/firedispatch", symlinks=True)
    for source, target in (
        (work / "stage/firedispatch.desktop", "applications/firedispatch.desktop"),
        (work / "stage/firedispatch.xml", "mime/packages/firedispatch.xml"),
        (ROOT / "resources/icon.svg", "icons/hicolor/scalable/apps/firedispatch.svg"),
        (HERE / "lintian-overrides", "lintian/overrides/firedispatch"),
    ):
        (path := root / "usr/share" / target).parent.mkdir(parents=True)
        shutil.copy(source, path)
    _documents(root / "usr/share/doc/firedispatch", work / "stage")
    for library in root.rglob("*.so*"):
        if not library.is_symlink():
            library.chmod(0o644)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/firedispatch").symlink_to("/opt/firedispatch/firedispatch")
    glibc = (os.confstr("CS_GNU_LIBC_VERSION") or "").split()[-1]
    control = {
        "Package": "firedispatch",
        "Version": VERSION,
        "Architecture": "amd64",
        "Maintainer": MAINTAINER,
        "Installed-Size": sum(path.lstat().st_size for path in root.rglob("*")) // 1024,
        "Depends": ", ".join([f"libc6 (>= {glibc})", *DEPENDS]),
        "Suggests": "cups",
        "Section": "science",
        "Priority": "optional",
        "Description": DESCRIPTION,
    }
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text("".join(f"{k}: {v}\n" for k, v in control.items()))
    run("chmod", "-R", "u+rwX,go=rX", root)
    deb = DIST / f"firedispatch_{VERSION}_amd64.deb"
    run("dpkg-deb", "--root-owner-group", "-Zxz", "--build", root, deb)
    return deb


def main() -> None:
    work = freeze("linux")
    bundle = work / "dist" / "firedispatch"
    # Only Python's own files carry debugging symbols, and stripping damages numpy's libraries.
    internal = bundle / "_internal"
    run(
        "strip",
        "--strip-unneeded",
        *internal.glob("libpython*"),
        *internal.glob("**/lib-dynload/*.so"),
    )
    run(bundle / "firedispatch", "self-test", env={"FIREDISPATCH_HOME": str(work / "home")})
    DIST.mkdir(exist_ok=True)
    deb = _deb(work, bundle)
    (bundle / "portable.txt").write_text(PORTABLE_NOTE)
    archive = DIST / f"firedispatch-{VERSION}-linux-portable.tar.xz"
    owner = "--owner=0", "--group=0"
    run("tar", *owner, "-C", bundle.parent, "-caf", archive, bundle.name, env={"XZ_OPT": "-T0"})
    publish("linux", deb, archive)


if __name__ == "__main__":
    main()
