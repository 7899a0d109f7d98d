"""Somebody at a Wine screen, with a keyboard and a mouse."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from common import BUILD
from wine import Wine

FOLDER = BUILD / "windows-check"


def expect(what: str, condition: Callable[[], object], seconds: float = 0) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"FAILED: {what}")
        time.sleep(0.5)
    print(f"OK: {what}", flush=True)


class User:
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
        expect(f"a window “{title}” opens", lambda: self.window(title), 90)
        time.sleep(3)

    def look(self, name: str) -> None:
        self._shots += 1
        path = FOLDER / f"{self._shots}-{name}.png"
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

    def save_as(self, title: str, keys: str, name: str) -> Path:
        """Press keys that ask for a file, and give it this name on drive C."""
        self.do("windowactivate", self.window(title))
        self.press(keys)
        self.wait_for("Save as")
        self.press("Home", "shift+End")
        self.do("type", "--delay", "60", rf"C:\{name}")
        self.press("Return")
        path = self.session.prefix / "drive_c" / name
        expect(f"{name} is written", path.exists, 30)
        return path

    def quit(self, title: str) -> None:
        self.do("windowactivate", self.window(title))
        self.press("ctrl+q")
        expect("the program closes", lambda: not self.window(title), 30)
        time.sleep(3)
