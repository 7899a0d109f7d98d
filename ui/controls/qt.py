"""Starting Qt, and dressing it in a language and a theme."""

import atexit
import os
import shutil
import sys

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator, qInstallMessageHandler
from PySide6.QtGui import QColor, QFontDatabase, QFontInfo, QIcon, QPalette
from PySide6.QtWidgets import QApplication

import resources
from core.base import i18n
from core.base.version import VERSION
from ui.state.log import LOG

__all__ = [
    "application",
    "ensure_application",
    "log_qt_messages",
    "system_language",
    "use_language",
    "use_theme",
]


def application() -> QApplication:
    return ensure_application(display=True)


def log_qt_messages() -> None:
    qInstallMessageHandler(lambda _kind, _context, text: LOG.warning("Qt: %s", text))
    atexit.register(qInstallMessageHandler, None)  # Qt still speaks after Python has gone


def _reach_fcitx() -> None:
    """PySide6 has no plugin for fcitx, but fcitx also answers as IBus."""
    asked = " ".join(os.environ.get(name, "") for name in ("QT_IM_MODULE", "XMODIFIERS"))
    if "fcitx" in asked:
        os.environ["QT_IM_MODULE"] = "ibus"
        os.environ.pop("QT_IM_MODULES", None)
        if not shutil.which("ibus-daemon"):  # without it, Qt looks for IBus only at the portal
            os.environ.setdefault("IBUS_USE_PORTAL", "1")


def ensure_application(*, display: bool) -> QApplication:
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    # Windows and macOS need no display, and only their own platform plugins find their fonts.
    if not display and sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if not display:
        log_qt_messages()
    elif sys.platform == "linux":
        _reach_fcitx()
    app = QApplication(["firedispatch"])
    app.setApplicationName("Fire Dispatch")
    app.setApplicationVersion(VERSION)
    app.setDesktopFileName("firedispatch")
    app.setWindowIcon(QIcon(str(resources.ICON)))
    app.setStyle("Fusion")  # the one style that has a dark palette everywhere
    for file in resources.FOLDER.glob("fonts/*"):  # added when an installer is built
        families = QFontDatabase.applicationFontFamilies(
            QFontDatabase.addApplicationFont(str(file))
        )
        font = app.font()
        font.setFamilies([QFontInfo(font).family(), *families[:1]])
        app.setFont(font)
    return app


def system_language() -> str:
    codes = (name.partition("-")[0] for name in QLocale.system().uiLanguages())
    return next((code for code in codes if code in i18n.languages()), "en")


def use_language(code: str) -> None:
    """Switch the program's own catalogue and that of Qt's dialogs."""
    i18n.set_language(code)
    app = application()
    for old in app.findChildren(QTranslator, "dialogs"):
        app.removeTranslator(old)
        old.deleteLater()
    locale = QLocale(i18n.catalogue(code).headers.get("X-Qt-Locale", code))
    QLocale.setDefault(locale)
    translator = QTranslator(app)
    translator.setObjectName("dialogs")
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(locale, "qtbase", "_", folder):
        app.installTranslator(translator)


def use_theme(name: str) -> None:
    app = application()
    scheme = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(name)
    app.styleHints().setColorScheme(scheme or Qt.ColorScheme.Unknown)
    palette = QPalette()
    if scheme:  # not every desktop honours the request above
        dark = name == "dark"
        palette = QPalette(
            QColor("#484c50" if dark else "#efefef"), QColor("#3b3e41" if dark else "#efefef")
        )
        role = QPalette.ColorRole
        for key, on_light, on_dark in (
            (role.Base, "#ffffff", "#18191b"),
            (role.AlternateBase, "#f5f5f5", "#282b2d"),
            (role.Highlight, "#2a6fb0", "#2f78bd"),
            (role.HighlightedText, "#ffffff", "#ffffff"),
            (role.PlaceholderText, "#707070", "#a0a0a0"),
            (role.Link, "#1a5fa0", "#7db9f0"),
        ):
            palette.setColor(key, QColor(on_dark if dark else on_light))
        for key in (role.Text, role.WindowText, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, key, QColor("#8a8a8a"))
    app.setPalette(palette)
