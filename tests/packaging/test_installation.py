"""The program as pip installs it, run far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

import core
from tests.builders import ROOT

PARTS = ("core", "ui", "resources", "docs/manual")
PIP = sys.executable, "-m", "pip"
OFFLINE = "--no-deps", "--no-build-isolation", "--no-index"
ONE_COPY = """
import sys
by_file = {}
for name, module in list(sys.modules.items()):
    if name.partition(".")[0] in ("core", "ui", "resources"):
        assert module is sys.modules[f"firedispatch.{name}"], name
        assert module.__name__ == module.__spec__.name == f"firedispatch.{name}", name
    if "firedispatch" in (file := vars(module).get("__file__") or ""):
        assert by_file.setdefault(file, module) is module, file
assert "firedispatch.ui.window.main_window" in sys.modules
"""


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


@pytest.fixture(scope="module")
def built(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, clone)
    (wheel,) = folder.glob("*.whl")
    return wheel


@pytest.fixture(scope="module")
def sites(clone, built, tmp_path_factory):
    """The folders into which it is installed, by the kind of install."""
    wheel, editable = tmp_path_factory.mktemp("site"), tmp_path_factory.mktemp("site")
    run(*PIP, "install", *OFFLINE, "--target", wheel, built)
    run(*PIP, "install", *OFFLINE, "--target", editable, "--editable", clone)
    return {"wheel": wheel, "editable": editable}


@pytest.fixture
def program(sites, tmp_path):
    """Runs a user's program, in which a warning is an error."""

    def start(script, install="wheel", folder=tmp_path):
        # -S leaves out the checkout's own editable install, whose finder has the same name as ours.
        site = str(sites[install])
        script = f"import site; site.addsitedir({site!r})\n{script}"
        env = {**os.environ, "PYTHONPATH": os.pathsep.join([site, sysconfig.get_path("purelib")])}
        command = sys.executable, "-S", "-W", "error", "-c", script
        return subprocess.run(command, capture_output=True, text=True, env=env, cwd=folder)

    return start


def assert_clean(result):
    assert result.returncode == 0, result.stderr
    assert "Warning" not in result.stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_it_solves_and_opens_its_window(clone, built, tmp_path, source):
    origin = f"git+{clone.as_uri()}"
    if source == "wheel":
        origin = built
        files = {
            f"firedispatch/{p.relative_to(clone).as_posix()}"
            for part in PARTS
            for p in (clone / part).rglob("*.*")
        }
        with zipfile.ZipFile(origin) as wheel:
            assert {name for name in wheel.namelist() if "dist-info" not in name} == files | {
                f"firedispatch/{name}"
                for name in ("__init__.py", "__main__.py", "aliases.py", "main.py", "py.typed")
            }
    site = tmp_path / "site"
    run(*PIP, "install", *OFFLINE, "--target", site, origin)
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


@pytest.mark.parametrize("install", ["wheel", "editable"])
def test_the_launcher_loads_each_file_once(program, install):
    script = """
import sys, firedispatch.core
from firedispatch.main import main
sys.argv[1:], path = ["self-test"], sys.path[:]
assert main() == 0
assert sys.path == path
import core
assert core.Scenario is firedispatch.core.Scenario
"""
    assert_clean(program(script + ONE_COPY, install))


@pytest.mark.parametrize("install", ["wheel", "editable"])
def test_the_window_can_be_imported_alone(program, tmp_path, install):
    (tmp_path / "resources").mkdir()  # a folder of data is no module
    script = """
import firedispatch.ui.window.main_window
from importlib.util import find_spec
assert find_spec("core.missing") is None
"""
    assert_clean(program(script + ONE_COPY, install))


def test_an_editable_install_works_from_its_checkout(program, clone):
    script = "import firedispatch.ui.window.main_window"
    assert_clean(program(script + ONE_COPY, "editable", clone))


def test_the_library_leaves_a_programs_own_modules_alone(program, tmp_path):
    for name in ("core", "ui", "resources"):
        (tmp_path / f"{name}.py").write_text("OWN = True")
    script = """
import pkgutil, firedispatch.core
for module in pkgutil.walk_packages(firedispatch.core.__path__, "firedispatch.core."):
    __import__(module.name)
import core, ui, resources
assert core.OWN and ui.OWN and resources.OWN
"""
    assert_clean(program(script))


@pytest.mark.parametrize(
    ("name", "file", "first"),
    [
        ("core", "core.py", "import core"),
        ("ui", "ui/__init__.py", ""),
        ("resources", "resources/icons.py", ""),
    ],
)
def test_the_window_refuses_to_hide_a_programs_own_module(program, tmp_path, name, file, first):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    error = program(f"{first}\nimport firedispatch.ui").stderr.splitlines()[-1]
    assert error.startswith(f"ImportError: firedispatch.ui needs the module name '{name}'")
    assert str(tmp_path / name) in error


def test_the_command_runs_beside_other_modules_of_the_same_names(program, tmp_path):
    (tmp_path / "core.py").touch()
    script = """
import runpy, sys
sys.argv[1:] = ["solve", "example"]
runpy.run_module("firedispatch")
"""
    assert_clean(program(script))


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


def test_solving_the_example_loads_neither_the_fire_day_nor_the_printed_sheet():
    """That is what keeps the command's start short."""
    script = "import sys, ui.cli.main as m; m.run(['solve', 'example']); print(*sys.modules)"
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True).split()
    assert "core.solvers.run" in loaded
    assert {"core.inputs.events", "core.dispatch.dispatch_sheet", "core.day"}.isdisjoint(loaded)
