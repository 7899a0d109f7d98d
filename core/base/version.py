"""The program's version. Everything else reads it from here."""

__all__ = ["VERSION"]

VERSION = "2.1.0"
