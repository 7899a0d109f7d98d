"""What can be checked of the installers without building them."""

import hashlib
import re
import runpy

import pytest

from tests.builders import ROOT

HERE = ROOT / "packaging"


def test_the_installers_includes_suit_the_windows_compiler():
    script = (HERE / "windows/installer.nsi").read_text()
    assert set(re.findall(r'!include "\$\{STAGE\}(.)', script)) == {"\\"}


@pytest.mark.parametrize(
    ("name", "target", "kept"),
    [
        ("PySide6/Qt/lib/QtNetwork.framework/Resources", "Versions/Current/Resources", False),
        ("PySide6/Qt/lib/QtQml.framework/Versions/Current", "A", False),
        ("QtQuick", "PySide6/Qt/lib/QtQuick.framework/Versions/A/QtQuick", False),
        ("PySide6/Qt/lib/QtCore.framework/Versions/Current", "A", True),
    ],
)
def test_no_link_outlives_its_framework(name, target, kept):
    assert (
        runpy.run_path(str(HERE / "contents.py"))["wanted"]((name, target, "SYMLINK"), ()) is kept
    )


def test_the_notices_name_the_pinned_versions_of_qt():
    pins = "".join(path.read_text() for path in HERE.glob("requirements-*.txt"))
    versions = re.findall(r"PySide6-Essentials==(\S+)", pins)
    notices = (ROOT / "resources/notices.md").read_text("utf-8")
    assert [version in notices for version in versions] == [True, True]


@pytest.mark.parametrize("culprit", ["Lib/os.py", "python.exe"])
def test_a_changed_python_stops_the_build(tmp_path, monkeypatch, culprit):
    verify = runpy.run_path(str(HERE / "verify_python.py"))["verify"]
    monkeypatch.setitem(verify.__globals__, "_signed", lambda file: file.read_bytes() != b"changed")
    files = {"Lib/os.py": b"os", "python.exe": b"MZ"}
    for name, data in (files | {"DLLs/python_lib.cat": hashlib.sha256(b"os").digest()}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    verify(tmp_path)
    (tmp_path / culprit).write_bytes(b"changed")
    with pytest.raises(SystemExit, match=culprit):
        verify(tmp_path)
