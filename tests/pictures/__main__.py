"""Makes the pictures of the README and the manual: ``python -m tests.pictures``, on a display."""

import gc
import tempfile
from pathlib import Path

import pyqtgraph as pg

import resources
from tests.builders import ROOT
from tests.pictures import first_day, readme
from tests.pictures.studio import Studio
from ui.controls.qt import ensure_application, use_language

gc.disable()  # a collection on a worker thread could destroy Qt objects
ensure_application(display=True)
pg.setConfigOptions(antialias=True)
for language, manual in (("zh", resources.MANUAL / "zh"), ("en", resources.MANUAL)):
    use_language(language)
    with tempfile.TemporaryDirectory() as home, Studio(Path(home), manual / "images") as studio:
        first_day.play(studio)
with tempfile.TemporaryDirectory() as home, Studio(Path(home), ROOT / "docs/images") as studio:
    readme.play(studio)
