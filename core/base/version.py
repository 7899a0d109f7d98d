"""The program's version. Everything else reads it from here."""

__all__ = ["VERSION"]

VERSION = "1.0.0"
