"""The real window, with a clock that moves only when it is told to, and a camera."""

import io
import subprocess
from datetime import datetime
from unittest.mock import patch

from PIL import Image, ImageOps
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLineEdit

from ui.actions.clock_actions import ClockActions
from ui.printing.devices import pdf_bytes
from ui.state import computer
from ui.state.preferences import Preferences
from ui.window.main_window import MainWindow

MORNING = datetime.fromisoformat("2027-05-12T09:00:00-02:00")


def wait(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


class Studio:
    def __init__(self, home, folder):
        self.home, self.folder, self.now = home, folder, MORNING
        self._clock = patch.object(computer, "now", lambda: self.now)

    def __enter__(self):
        self.folder.mkdir(exist_ok=True)
        self._clock.start()
        self.window = MainWindow(Preferences(self.home))
        self.window.showNormal()
        self.window.resize(1100, 620)
        return self

    def __exit__(self, *_error):
        self.window.document.undo_stack.setClean()
        self.window.close()
        self._clock.stop()

    def open_example(self, name):
        self.window.document.undo_stack.setClean()
        self.window.files.open_example(name)
        self.settle()

    def settle(self):
        wait(100)
        while self.window.adviser.is_busy or self.window.planner.running:
            wait(50)
        wait(100)

    def at(self, hour, minute):
        """Set the clock by hand, as the manual has its reader do."""

        def type_the_time(dialog):
            dialog.findChild(QLineEdit).setText(f"{hour:02}:{minute:02}")
            dialog.findChild(QDialogButtonBox).accepted.emit()

        self.in_dialog(ClockActions(self.window, self.window.document).set_by_hand, type_the_time)
        assert self.window.document.keeper.now == self.now.replace(hour=hour, minute=minute)

    def in_dialog(self, opener, work):
        """Open a dialog, and have it worked on."""

        def attend():
            dialog = QApplication.activeModalWidget()
            try:
                work(dialog)
            finally:
                dialog.close()

        QTimer.singleShot(300, attend)
        opener()
        self.settle()

    def grab(self, widget=None):
        self.window.status.clearMessage()
        (widget or self.window).grab().save(str(self.home / "frame.png"))
        return Image.open(self.home / "frame.png").convert("RGB")

    def shoot(self, name, widget=None):
        self.keep(name, self.grab(widget))

    def keep(self, name, image):
        framed = ImageOps.expand(image.convert("RGB"), 2, "grey")
        few_colours = framed.quantize(255, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        few_colours.save(self.folder / f"{name}.png", optimize=True)

    def page(self, sheet, number, dots_an_inch):
        command = f"pdftoppm -gray -r {dots_an_inch} -f {number} -l {number} -".split()
        done = subprocess.run(command, input=pdf_bytes(sheet), capture_output=True, check=True)
        return Image.open(io.BytesIO(done.stdout))
