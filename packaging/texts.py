"""The installers' own words, in every language that has a catalogue."""

from pathlib import Path

from core.base.i18n import N_, catalogue, languages

_SUMMARY = N_("Plans which engines go to which forest fires")
_SCENARIO = N_("Fire Dispatch scenario")
_INSTALLER = {
    "SUMMARY": _SUMMARY,
    "SCENARIO": _SCENARIO,
    "RUNNING": N_("Fire Dispatch is running. Save your work and close it, then choose Retry."),
    "TOO_OLD": N_(
        "Fire Dispatch needs 64-bit Windows 10 (version 1809) or later. This Windows is too old."
    ),
    "NOT_WRITABLE": N_("You are not allowed to write to that folder. Choose another."),
}


def _in(code: str, text: str) -> str:
    return catalogue(code).messages.get(text, text)


def _nsis() -> str:
    lines = []
    for code in languages():
        name = catalogue(code).headers.get("X-NSIS-Language", "English" if code == "en" else "")
        if name:
            lines.append(f'!insertmacro MUI_LANGUAGE "{name}"')
            for key, text in _INSTALLER.items():
                quoted = _in(code, text).replace("$", "$$").replace('"', '$\\"')
                lines.append(f'LangString {key} ${{LANG_{name.upper()}}} "{quoted}"')
    return "\n".join(lines) + "\n"


def write_all(folder: Path) -> None:
    (folder / "languages.nsh").write_text(_nsis(), "utf-8-sig")
    others = languages()[1:]
    entry = [
        "[Desktop Entry]",
        "Type=Application",
        "Name=Fire Dispatch",
        f"Comment={_SUMMARY}",
        *(f"Comment[{code}]={_in(code, _SUMMARY)}" for code in others),
        "Exec=/opt/firedispatch/firedispatch-gui %f",
        "Icon=firedispatch",
        "Categories=Office;",
        "MimeType=application/x-firedispatch;",
        "StartupWMClass=Fire Dispatch",
    ]
    (folder / "firedispatch.desktop").write_text("\n".join(entry) + "\n", "utf-8")
    file_type = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">',
        '  <mime-type type="application/x-firedispatch">',
        f"    <comment>{_SCENARIO}</comment>",
        *(f'    <comment xml:lang="{code}">{_in(code, _SCENARIO)}</comment>' for code in others),
        '    <icon name="firedispatch"/>',
        '    <glob pattern="*.firedispatch"/>',
        "  </mime-type>",
        "</mime-info>",
    ]
    (folder / "firedispatch.xml").write_text("\n".join(file_type) + "\n", "utf-8")
    locales = (catalogue(code).headers.get("X-Qt-Locale", code) for code in others)
    (folder / "qt-locales.txt").write_text(" ".join(locales))
