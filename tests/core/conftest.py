import pytest

from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from tests.maps import at, osm


@pytest.fixture
def district(tmp_path):
    def make(ways, *others, **options):
        (tmp_path / "roads.osm").write_text(osm(ways, **options))
        return open_district(prepare([tmp_path / "roads.osm", *others], [at(0, 0)]))

    return make
