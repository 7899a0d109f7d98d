"""Tries the Windows installer as a user would, in a fresh Wine prefix. Run build_windows.py first.

Screenshots of the steps go to build/installers/windows-check.
"""

import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from build_windows import BUNDLE, SETUP, make_installer
from common import BUILD, ROOT, VERSION, fresh
from wine import Wine, wine

_FOLDER = BUILD / "windows-check"
_APPS_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\FireDispatch"
_RUNNING, _TOO_OLD = 3, 4


def _expect(what: str, condition: Callable[[], object], seconds: float = 0) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"FAILED: {what}")
        time.sleep(0.5)
    print(f"OK: {what}", flush=True)


class _User:
    def __init__(self, session: Wine) -> None:
        self.session = session
        self.home = next(
            p for p in (session.prefix / "drive_c/users").iterdir() if p.name != "Public"
        )
        self.installed = self.home / "AppData/Local/Programs/Fire Dispatch"
        self._shots = 0

    def do(self, *command: str) -> str:
        done = subprocess.run(
            ["xdotool", *command],
            env=self.session.env,
            capture_output=True,
            text=True,
            timeout=60,
            check=False,
        )
        return done.stdout.strip()

    def press(self, *keys: str) -> None:
        for key in keys:
            self.do("key", key)
            time.sleep(1.5)

    def window(self, title: str) -> str:
        return self.do("search", "--onlyvisible", "--name", title).partition("\n")[0]

    def wait_for(self, title: str) -> None:
        _expect(f"a window “{title}” opens", lambda: self.window(title), 90)
        time.sleep(3)

    def look(self, name: str) -> None:
        self._shots += 1
        path = _FOLDER / f"{self._shots}-{name}.png"
        subprocess.run(["import", "-window", "root", path], env=self.session.env, check=True)

    def click_next(self) -> None:
        """The wizard's default button is at a fixed place near its lower right corner."""
        window = self.window("Fire Dispatch Setup")
        size = dict(
            line.split("=") for line in self.do("getwindowgeometry", "--shell", window).split()
        )
        x, y = int(int(size["WIDTH"]) * 0.72), int(size["HEIGHT"]) - 22
        self.do("mousemove", "--window", window, str(x), str(y), "click", "1")
        time.sleep(2)

    def shortcuts(self) -> list[Path]:
        return sorted(self.home.rglob("Fire Dispatch.lnk"))


def _click_through(user: _User) -> None:
    installer = user.session.start("wine", SETUP)
    user.wait_for("Fire Dispatch Setup")
    user.look("welcome")
    user.click_next()
    user.look("folder")
    user.click_next()
    _expect("both shortcuts appear", lambda: len(user.shortcuts()) == 2, 180)
    time.sleep(3)
    user.look("finish")
    user.press("space")  # do not start the program from here
    user.click_next()
    _expect("the installer ends well", lambda: installer.poll() == 0, 30)


def _use(user: _User) -> None:
    user.session.start("wine", "start", "/unix", user.shortcuts()[-1])
    user.wait_for("Huzhong")
    user.look("first-start")
    user.press("Return", "F5")
    time.sleep(4)
    user.look("plan")
    for keys, name in (("ctrl+e", "plan.pdf"), ("ctrl+s", "mine.firedispatch")):
        user.do("windowactivate", user.window("Huzhong"))
        user.press(keys)
        user.wait_for("Save as")
        user.press("Home", "shift+End")
        user.do("type", "--delay", "60", rf"C:\{name}")
        user.press("Return")
        _expect(f"{name} is written", (user.session.prefix / "drive_c" / name).exists, 30)
    text = subprocess.check_output(
        ["pdftotext", user.session.prefix / "drive_c/plan.pdf", "-"], text=True
    )
    _expect("the PDF holds the plan", lambda: "33 of 40" in text and "E-33" in text)
    user.do("windowactivate", user.window("mine"))
    user.press("ctrl+6")
    user.look("dispatch")
    user.session.run(SETUP, "/S", status=_RUNNING)
    print("OK: the installer refuses while the program runs")
    _quit(user, "mine")


def _quit(user: _User, title: str) -> None:
    user.do("windowactivate", user.window(title))
    user.press("ctrl+q")
    _expect("the program closes", lambda: not user.window(title), 30)
    time.sleep(3)


def _upgrade(user: _User) -> None:
    """From a version that has a file which this one lacks."""
    old = _FOLDER / "old"
    shutil.copytree(BUNDLE, old)
    (old / "_internal/obsolete.txt").write_text("only in the old version")
    make_installer(old, _FOLDER / "old.exe", "0.0.1", "zlib")
    user.session.run(_FOLDER / "old.exe", "/S")
    obsolete = user.installed / "_internal/obsolete.txt"
    _expect("a silent install works", obsolete.exists)
    user.session.run(SETUP, "/S")
    _expect("the upgrade removes the old version's files", lambda: not obsolete.exists())
    _expect(
        "Apps shows the new version", lambda: VERSION in user.session.run("reg", "query", _APPS_KEY)
    )
    print(user.session.run(user.installed / "firedispatch.exe", "self-test"))


def _portable(user: _User) -> None:
    drive = user.session.prefix / "drive_c"
    shutil.unpack_archive(next(SETUP.parent.glob(f"*{VERSION}*portable.zip")), drive / "U 盘")
    program = next((drive / "U 盘").rglob("Fire Dispatch.exe"))
    user.session.start("wine", program, "example-map")
    user.wait_for("Invented")
    user.look("portable")
    _quit(user, "Invented")
    _expect(
        "the portable copy keeps its settings", (program.parent / "settings/settings.ini").exists
    )


def main() -> None:
    with wine(fresh(_FOLDER) / "prefix") as session:
        manager = session.start("openbox")
        user = _User(session)
        try:
            session.run("winecfg", "-v", "win7")
            session.run(SETUP, "/S", status=_TOO_OLD)
            _expect("Windows 7 is refused", lambda: not user.installed.exists())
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
            _expect(
                "the upgrade keeps the user's files",
                lambda: [p.read_bytes() for p in own] == before,
            )
            command = session.run("reg", "query", r"HKCU\Software\Classes", "/s")
            _expect(
                "scenario files are registered",
                lambda: ".firedispatch" in command and 'Dispatch.exe" "%1"' in command,
            )
            session.start("wine", user.installed / "Fire Dispatch.exe", r"C:\mine.firedispatch")
            user.wait_for("mine")
            user.look("reopened")
            _quit(user, "mine")
            before = [path.read_bytes() for path in own]
            session.run(user.installed / "Uninstall.exe", "/S")
            _expect(
                "only the user's file is left",
                lambda: list(user.installed.iterdir()) == [stray],
                60,
            )
            _expect("the shortcuts are gone", lambda: not user.shortcuts(), 10)
            time.sleep(2)
            session.run("reg", "query", _APPS_KEY, status=1)
            _expect(
                "the user's files are untouched", lambda: [p.read_bytes() for p in own] == before
            )
            _portable(user)
        finally:
            user.look("end")
            manager.terminate()
    print("The Windows installer is sound.")


if __name__ == "__main__":
    main()
