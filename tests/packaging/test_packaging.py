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


@pytest.mark.parametrize(
    ("library", "lacking"),
    [
        ("libcurl-8b9c369e.so.4.8.0", False),
        ("libnghttp2-86ab2a58.so.14.27.0", False),
        ("libbz2-a1e77c99.so.1.0.6", False),
        ("libexpat-89c59b08.dll", False),
        ("lz4-a40b1dff.dll", False),
        ("jpeg62-6af98f75.dll", False),
        ("liblzma-0b4d0ddf.dll", False),
        ("tiff-04898ba4.dll", False),
        ("zlib1-9b024f76.dll", False),
        ("z-071dc640.dll", False),
        ("sqlite3-fe7be31b.dll", False),
        ("libzstd-40ad5e7e.so.1.5.7", True),
    ],
)
def test_each_library_in_a_wheel_has_its_licence_text(library, lacking):
    texts = {path.stem for path in (HERE / "licences").iterdir()}
    assert runpy.run_path(str(HERE / "contents.py"))["lacks_licence"](library, texts) is lacking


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
