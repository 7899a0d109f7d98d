"""A runtime hook: under Wine 8, Qt aborts while it reads the desktop's settings."""

import sys

if sys.platform == "win32":
    import ctypes

    if hasattr(ctypes.windll.ntdll, "wine_get_version"):
        from PySide6.QtGui import QGuiApplication

        QGuiApplication.setDesktopSettingsAware(False)
