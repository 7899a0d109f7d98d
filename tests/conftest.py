import os
import socket

import pytest
from hypothesis import settings

from core.base import i18n, units
from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from tests.maps import at, osm

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
with socket.socket() as probe:  # the tests' own print server, so that no real printer is reached
    probe.bind(("127.0.0.1", 0))
    os.environ["CUPS_SERVER"] = f"127.0.0.1:{probe.getsockname()[1]}"

settings.register_profile("quick", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _isolated(tmp_path, monkeypatch):
    monkeypatch.setenv("FIREDISPATCH_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    yield
    i18n.set_language("en")
    units.set_system("metric")


@pytest.fixture
def district(tmp_path):
    def make(ways, *others, **options):
        (tmp_path / "roads.osm").write_text(osm(ways, **options))
        return open_district(prepare([tmp_path / "roads.osm", *others], [at(0, 0)]))

    return make
