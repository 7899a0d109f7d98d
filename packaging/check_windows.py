"""Tries the Windows installer as a user would, in a fresh Wine prefix. Run build_windows.py first.

Screenshots of the steps go to build/installers/windows-check.
"""

import shutil
import subprocess
import time
from pathlib import Path

from build_windows import BUNDLE, SETUP, make_installer
from common import ROOT, VERSION, fresh
from windows_user import FOLDER, User, expect
from wine import wine

_APPS_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\FireDispatch"
_RUNNING, _TOO_OLD = 3, 4


def _click_through(user: User) -> None:
    installer = user.session.start("wine", SETUP)
    user.wait_for("Fire Dispatch Setup")
    user.look("welcome")
    user.click_next()
    user.look("folder")
    user.click_next()
    expect("both shortcuts appear", lambda: len(user.shortcuts()) == 2, 180)
    time.sleep(3)
    user.look("finish")
    user.press("space")  # do not start the program from here
    user.click_next()
    expect("the installer ends well", lambda: installer.poll() == 0, 30)


def _use(user: User) -> None:
    user.session.start("wine", "start", "/unix", user.shortcuts()[-1])
    user.wait_for("Huzhong")
    user.look("first-start")
    user.press("Return", "F5")
    time.sleep(4)
    user.look("plan")
    for keys, name in (("ctrl+e", "plan.pdf"), ("ctrl+s", "mine.firedispatch")):
        user.save_as("Huzhong", keys, name)
    text = subprocess.check_output(
        ["pdftotext", user.session.prefix / "drive_c/plan.pdf", "-"], text=True
    )
    expect("the PDF holds the plan", lambda: "33 of 40" in text and "E-33" in text)
    user.do("windowactivate", user.window("mine"))
    user.press("ctrl+6")
    user.look("dispatch")
    user.session.run(SETUP, "/S", status=_RUNNING)
    print("OK: the installer refuses while the program runs")
    user.quit("mine")


def _upgrade(user: User) -> None:
    """From a version that has a file which this one lacks."""
    old = FOLDER / "old"
    shutil.copytree(BUNDLE, old)
    (old / "_internal/obsolete.txt").write_text("only in the old version")
    make_installer(old, FOLDER / "old.exe", "0.0.1", "zlib")
    user.session.run(FOLDER / "old.exe", "/S")
    obsolete = user.installed / "_internal/obsolete.txt"
    expect("a silent install works", obsolete.exists)
    user.session.run(SETUP, "/S")
    expect("the upgrade removes the old version's files", lambda: not obsolete.exists())
    expect(
        "Apps shows the new version", lambda: VERSION in user.session.run("reg", "query", _APPS_KEY)
    )
    print(user.session.run(user.installed / "firedispatch.exe", "self-test"))


def _portable(user: User) -> None:
    drive = user.session.prefix / "drive_c"
    shutil.unpack_archive(next(SETUP.parent.glob(f"*{VERSION}*portable.zip")), drive / "U 盘")
    program = next((drive / "U 盘").rglob("Fire Dispatch.exe"))
    user.session.start("wine", program, "example-map")
    user.wait_for("Invented")
    user.look("portable")
    user.quit("Invented")
    expect(
        "the portable copy keeps its settings", (program.parent / "settings/settings.ini").exists
    )


def main() -> None:
    with wine(fresh(FOLDER) / "prefix") as session:
        manager = session.start("openbox")
        user = User(session)
        try:
            session.run("winecfg", "-v", "win7")
            session.run(SETUP, "/S", status=_TOO_OLD)
            expect("Windows 7 is refused", lambda: not user.installed.exists())
            session.run("winecfg", "-v", "win10")
            _click_through(user)
            _use(user)
            stray = Path(shutil.copy(ROOT / "resources/huzhong.firedispatch", user.installed))
            own = [
                stray,
                session.prefix / "drive_c/mine.firedispatch",
                user.home / "AppData/Roaming/Fire Dispatch/settings.ini",
            ]
            before = [path.read_bytes() for path in own]
            _upgrade(user)
            expect(
                "the upgrade keeps the user's files",
                lambda: [p.read_bytes() for p in own] == before,
            )
            command = session.run("reg", "query", r"HKCU\Software\Classes", "/s")
            expect(
                "scenario files are registered",
                lambda: ".firedispatch" in command and 'Dispatch.exe" "%1"' in command,
            )
            session.start("wine", user.installed / "Fire Dispatch.exe", r"C:\mine.firedispatch")
            user.wait_for("mine")
            user.look("reopened")
            user.quit("mine")
            before = [path.read_bytes() for path in own]
            session.run(user.installed / "Uninstall.exe", "/S")
            expect(
                "only the user's file is left",
                lambda: list(user.installed.iterdir()) == [stray],
                60,
            )
            expect("the shortcuts are gone", lambda: not user.shortcuts(), 10)
            time.sleep(2)
            session.run("reg", "query", _APPS_KEY, status=1)
            expect(
                "the user's files are untouched", lambda: [p.read_bytes() for p in own] == before
            )
            _portable(user)
        finally:
            user.look("end")
            manager.terminate()
    print("The Windows installer is sound.")


if __name__ == "__main__":
    main()
