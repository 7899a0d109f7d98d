"""The window, the printout and the command line. Internal."""

from importlib import import_module

__all__: list[str] = []

if __name__ == "firedispatch.ui":
    # Not an import statement, which PyInstaller would follow into the bundle.
    import_module("firedispatch.aliases").take_names_if_free()
