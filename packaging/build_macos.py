"""Builds the zipped app bundle in dist/, and self-tests the program in it."""

import os

from common import DIST, VERSION, freeze, publish, run


def main() -> None:
    os.environ["PYINSTALLER_STRICT_BUNDLE_CODESIGN_ERROR"] = "1"  # or a failed signing only warns
    work = freeze("macos")
    app = work / "dist" / "Fire Dispatch.app"
    run(
        app / "Contents/MacOS/firedispatch",
        "self-test",
        env={"FIREDISPATCH_HOME": str(work / "home")},
    )
    DIST.mkdir(exist_ok=True)
    archive = DIST / f"FireDispatch-{VERSION}-macos.zip"
    run("ditto", "-c", "-k", "--keepParent", app, archive)
    publish("macos", archive)


if __name__ == "__main__":
    main()
