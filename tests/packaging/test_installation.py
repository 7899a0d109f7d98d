"""The program as pip installs it, run far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

import core
from tests.builders import ROOT

PARTS = ("core", "ui", "resources", "docs/manual")


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    for part in (*PARTS, "packaging/firedispatch"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("main.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    git = "git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-C", folder
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *arguments)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_it_solves_and_opens_its_window(clone, tmp_path, source):
    pip, offline = (
        (sys.executable, "-m", "pip"),
        ("--no-deps", "--no-build-isolation", "--no-index"),
    )
    origin = f"git+{clone.as_uri()}"
    if source == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, clone)
        (origin,) = tmp_path.glob("*.whl")
        files = {
            f"firedispatch/{p.relative_to(clone).as_posix()}"
            for part in PARTS
            for p in (clone / part).rglob("*.*")
        }
        with zipfile.ZipFile(origin) as wheel:
            assert {name for name in wheel.namelist() if "dist-info" not in name} == files | {
                f"firedispatch/{name}.py" for name in ("__init__", "__main__", "main")
            }
    site = tmp_path / "site"
    run(*pip, "install", *offline, "--target", site, origin)
    # -S leaves out the checkout's own editable install.
    env = {**os.environ, "PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])}
    python, options = (sys.executable, "-S"), {"env": env, "cwd": tmp_path}
    command = *python, site / "bin" / "firedispatch"
    assert len(json.loads(run(*command, "solve", "example", "--json", **options))["front"]) == 12
    assert run(*python, "-m", "firedispatch", "--version", **options).startswith("Fire Dispatch")
    assert "OK: The window opens" in run(*command, "self-test", **options)
    library = (
        "from firedispatch.core import *; print(solve(Scenario(fires=(Fire(name='a', "
        "distance_km=54, spread_m_min=1),), engines=(Engine(call_sign='e'),))).points)"
    )
    assert run(*python, "-c", library, **options).strip() == "((1, 2.0),)"


def test_solving_and_spreadsheets_need_no_qt(tmp_path):
    script = f"""
import pkgutil, sys, core
from ui.cli.main import run
for module in pkgutil.walk_packages(core.__path__, "core."):
    __import__(module.name)
run(["solve", "example"])
run(["export", "example", "--plan", "33", "-o", {str(tmp_path / "plan.xlsx")!r}])
print("PySide6" in sys.modules)
"""
    assert run(sys.executable, "-c", script, cwd=ROOT).endswith("False\n")


def test_the_public_names_stay():
    promised = (
        "Convoy DispatchError Engine Fire Front Fuel InputError NoPlanError Plan "
        "Scenario Settings load_scenario save_scenario solve"
    )
    assert set(promised.split()) <= set(core.__all__) <= set(vars(core))
