"""Makes the README's pictures from the real window: ``python -m tests.pictures``, on a display."""

import subprocess
import tempfile
from pathlib import Path

import pyqtgraph as pg
from PIL import Image
from PySide6.QtTest import QTest

from tests.builders import ROOT
from ui.actions.plan_formats import PLAN_FORMATS
from ui.controls.qt import ensure_application
from ui.state.preferences import Preferences
from ui.window.main_window import MainWindow

FOLDER = ROOT / "docs" / "images"


def main(scratch):
    ensure_application(display=True)
    pg.setConfigOptions(antialias=True)
    window, frames = MainWindow(Preferences(scratch)), []
    window.showNormal()
    window.resize(1100, 600)

    def shoot(milliseconds):
        frames.append((window.grab(), milliseconds))

    def run(*, watched):
        window.run()
        while window.planner.running:
            QTest.qWait(100)
            if watched and window.planner.running:
                shoot(130)
        QTest.qWait(300)

    window.files.open_example()
    QTest.qWait(500)
    shoot(1200)
    run(watched=True)
    shoot(3000)
    window.document.undo_stack.setClean()
    window.files.open_example("example-map")
    run(watched=False)
    window.tabs.go_to(window.tabs.situation)
    QTest.qWait(500)
    shoot(3000)
    images = []
    for picture, _milliseconds in frames:
        picture.save(str(scratch / "frame.png"))
        images.append(Image.open(scratch / "frame.png").convert("RGB").quantize(96, 2, dither=0))
    durations = [frame[1] for frame in frames]
    images[0].save(
        FOLDER / "run.gif", save_all=True, append_images=images[1:], duration=durations, loop=0
    )
    (scratch / "plan.pdf").write_bytes(PLAN_FORMATS[".pdf"](window.document.sheet()))
    subprocess.run(["pdftoppm", "-gray", "-r", "60", "plan.pdf", "page"], cwd=scratch, check=True)
    pages = [Image.open(path) for path in sorted(scratch.glob("page-*"))]
    sheet = Image.new("L", (3 * pages[0].width + 16, pages[0].height + 8), 160)
    for place, page in enumerate((*pages[:2], pages[-3])):
        sheet.paste(page, (4 + place * (page.width + 4), 4))
    sheet.save(FOLDER / "sheet.png", optimize=True)
    window.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
