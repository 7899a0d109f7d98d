# One folder with a windowed program and a console command, on every platform.
# The build scripts run this from a folder in which stage.py has made ./stage.
import runpy
import subprocess
import sys
import sysconfig
from pathlib import Path

HERE = Path(SPECPATH).resolve()
ROOT = HERE.parent
STAGE = Path.cwd() / "stage"
VERSION = runpy.run_path(str(ROOT / "core" / "base" / "version.py"))["VERSION"]
WINDOWS, MACOS, LINUX = (sys.platform == name for name in ("win32", "darwin", "linux"))
sys.path.insert(0, str(HERE))
from contents import from_system, wanted

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    # PyInstaller misses the libraries that these keep beside their packages on Windows.
    binaries=[
        (str(file), folder)
        for folder in ("mgrs.libs", "osmium.libs")
        for file in Path(sysconfig.get_path("purelib")).glob(f"{folder}/*")
    ],
    datas=[
        *((str(ROOT / "resources" / kind), "resources") for kind in ("*.firedispatch", "*.firedistrict", "*.svg", "*.md")),
        (str(ROOT / "resources" / "locale" / "*.po"), "resources/locale"),
        (str(ROOT / "docs" / "manual"), "docs/manual"),
        (str(STAGE / "licences"), "resources/licences"),
        *((str(font), "resources/fonts") for font in (STAGE / "fonts").iterdir()),
    ],
    runtime_hooks=[str(HERE / "windows" / "wine_hook.py")] if WINDOWS else [],
    # The program never touches a network, and readline is GPL.
    excludes=(
        "PySide6.QtNetwork PySide6.QtUiTools PySide6.QtDBus ssl _ssl _hashlib readline curses "
        "tkinter requests setuptools pkg_resources numpy.f2py numpy.distutils "
        "pyqtgraph.examples pyqtgraph.opengl "
        "PIL._avif PIL._webp PIL._imagingft PIL._imagingcms PIL._imagingtk PIL.ImageTk PIL.ImageQt"
    ).split(),
)

LOCALES = tuple(f"qtbase_{name}.qm" for name in (STAGE / "qt-locales.txt").read_text().split())

binaries, datas = ([e for e in part if wanted(e, LOCALES)] for part in (analysis.binaries, analysis.datas))
for _name, source, _kind in binaries:
    if from_system(source):
        owner = subprocess.check_output(["dpkg", "-S", "*/" + Path(source).name], text=True).partition(":")[0]
        datas.append((f"resources/licences/{owner}.txt", f"/usr/share/doc/{owner}/copyright", "DATA"))

details = {}
if WINDOWS:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    strings = dict.fromkeys(("ProductName", "FileDescription", "CompanyName"), "Fire Dispatch")
    strings |= dict.fromkeys(("ProductVersion", "FileVersion"), VERSION)
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in strings.items()])
    kids = [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])])]
    version = info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), kids)
    details = {"icon": str(STAGE / "icon.ico"), "version": version}

archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, upx=False, **details)
    for name, console in (("firedispatch-gui" if LINUX else "Fire Dispatch", False), ("firedispatch", True))
]
folder = COLLECT(*programs, binaries, datas, name="firedispatch", upx=False)

if MACOS:
    scenario = {"CFBundleTypeName": "Fire Dispatch scenario", "CFBundleTypeExtensions": ["firedispatch"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="Fire Dispatch.app",
        icon=str(STAGE / "icon.icns"),
        bundle_identifier="app.firedispatch.FireDispatch",
        version=VERSION,
        # The console command comes last above, and would otherwise make this a background app.
        info_plist={"CFBundleExecutable": "Fire Dispatch", "LSBackgroundOnly": False, "CFBundleDocumentTypes": [scenario]},
    )
