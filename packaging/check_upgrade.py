"""Upgrades from release 2.0 in the middle of a fire day, under Wine, and goes on with that day.

Usage: check_upgrade.py OLD_SETUP.exe. Run build_windows.py first.
"""

import json
import subprocess
import sys
import time
from pathlib import Path

from build_windows import SETUP
from common import VERSION, fresh
from windows_user import FOLDER, User, expect
from wine import wine

_DAY = "day.firedispatch"


def _start(user: User, title: str, *arguments: str) -> None:
    user.session.start("wine", user.installed / "Fire Dispatch.exe", *arguments)
    user.wait_for(title)


def _plan_in_force(path: Path) -> str:
    return str(json.loads(path.read_text("utf-8")).get("in_force", ""))


def _begin_the_day(user: User) -> Path:
    _start(user, "Invented", "example-map")
    user.press("F5")
    time.sleep(6)
    user.press("F9")
    day = user.save_as("Invented", "ctrl+s", _DAY)
    user.look("day-in-2.0")
    expect("2.0 has a plan in force", lambda: _plan_in_force(day))
    user.quit("day")
    return day


def _go_on(user: User, day: Path) -> None:
    """The wind rises, and the advice is printed and issued."""
    first = _plan_in_force(day)
    _start(user, "day", rf"C:\{_DAY}")
    user.look("day-reopened")
    user.press("alt+w")
    user.wait_for("New weather")
    user.press("Tab", "4", "Return")
    time.sleep(10)
    user.look("advice")
    pdf = user.save_as("day", "ctrl+e", "changes.pdf")
    user.do("windowactivate", user.window("day"))
    user.press("F9", "ctrl+s")
    user.look("issued")
    expect("a second plan is in force", lambda: _plan_in_force(day) not in ("", first), 30)
    page = subprocess.check_output(["pdftotext", pdf, "-"], text=True)
    expect("its page names both plans", lambda: first in page and _plan_in_force(day) in page)
    expect("the log keeps the first plan", lambda: f"Plan {first} issued" in day.read_text("utf-8"))
    user.quit("day")


def main(old_setup: Path) -> None:
    with wine(fresh(FOLDER) / "prefix") as session:
        manager = session.start("openbox")
        user = User(session)
        try:
            session.run(old_setup, "/S")
            day = _begin_the_day(user)
            session.run(SETUP, "/S")
            version = session.run(user.installed / "firedispatch.exe", "--version")
            expect(f"release {VERSION} is installed", lambda: VERSION in version)
            _go_on(user, day)
        finally:
            user.look("end")
            manager.terminate()
    print("The day survives the upgrade.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
