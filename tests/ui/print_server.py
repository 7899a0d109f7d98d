"""A private CUPS on loopback, whose one queue prints to a socket that the tests listen on."""

import contextlib
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

DRIVER = "/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd"
SEARCH = os.environ["PATH"] + ":/usr/sbin"


class PrintServer:
    def __init__(self, listener):
        self._listener = listener

    @classmethod
    @contextlib.contextmanager
    def running(cls):
        if not shutil.which("cupsd", path=SEARCH):
            (pytest.fail if os.environ.get("CI") else pytest.skip)("CUPS is not installed")
        with (
            tempfile.TemporaryDirectory() as name,
            socket.create_server(("127.0.0.1", 0)) as listener,
        ):
            folder = Path(name)
            folder.chmod(0o755)
            places = ("ServerRoot", "RequestRoot", "CacheDir", "StateDir", "TempDir")
            for place in places:
                (folder / place).mkdir()
            (folder / "TempDir").chmod(0o1777)
            files = [f"{place} {folder / place}" for place in places]
            files += [
                f"{log} {folder / log}" for log in ("ErrorLog", "AccessLog", "PageLog", "Printcap")
            ]
            (folder / "cups-files.conf").write_text("\n".join(files) + "\n")
            (folder / "cupsd.conf").write_text(
                f"Listen {os.environ['CUPS_SERVER']}\nBrowsing No\nWebInterface No\n"
                "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
            )
            command = [
                shutil.which("cupsd", path=SEARCH),
                "-f",
                "-c",
                folder / "cupsd.conf",
                "-s",
                folder / "cups-files.conf",
            ]
            with subprocess.Popen(command) as daemon:
                try:
                    device = (
                        f"socket://127.0.0.1:{listener.getsockname()[1]}/?snmp=false&waiteof=false"
                    )
                    cls.admin("lpadmin", "-p", "station", "-E", "-v", device, "-P", DRIVER)
                    cls.admin("lpadmin", "-d", "station")
                    listener.settimeout(30)
                    yield cls(listener)
                finally:
                    daemon.terminate()

    @staticmethod
    def admin(program, *arguments):
        for _attempt in range(50):
            done = subprocess.run(
                [shutil.which(program, path=SEARCH), *arguments], capture_output=True
            )
            if not done.returncode:
                return
            time.sleep(0.1)
        pytest.fail(done.stderr.decode())

    def next_job(self):
        """The PDF that reaches the printer, after the queue's filters."""
        connection, _address = self._listener.accept()
        with connection, connection.makefile("rb") as stream:
            data = stream.read()
        return data[data.index(b"%PDF") : data.rindex(b"%%EOF") + 5]
