"""The kinds of line that a district's files hold, each used as roads or left out for a reason."""

from typing import Literal, NamedTuple, TypeAlias

from ..base.i18n import N_, _

__all__ = ["LineClass", "Verdict"]

Verdict: TypeAlias = Literal[
    "road", "unclassed", "driven", "emergency", "unbuilt", "retagged",
    "path", "ferry", "no road", "unknown class", "no class", "unknown layer", "gap",
    "no lines", "incomplete", "deleted",
]  # fmt: skip
_REASONS: dict[Verdict, str] = {
    "road": N_("a known class of road"),
    "unclassed": N_("of no known class, and taken as minor roads"),
    "driven": N_("recorded with a navigator, and taken as tracks"),
    "emergency": N_("open to emergency vehicles"),
    "unbuilt": N_("not yet built, so routes go round"),
    "retagged": N_("new tags for roads whose line is taken from another file"),
    "path": N_("not for engines"),
    "ferry": N_("a ferry"),
    "no road": N_("no road"),
    "unknown class": N_("not a known class of road"),
    "no class": N_("no class, where other lines have one"),
    "unknown layer": N_("nothing says that these are roads"),
    "gap": N_("a gap in the recording"),
    "no lines": N_("points, areas and other things"),
    "incomplete": N_("the file lacks their points"),
    "deleted": N_("marked as deleted"),
}
_ROADS = ("road", "unclassed", "driven", "emergency", "unbuilt", "retagged")
_DOUBTFUL = (
    "unclassed",
    "ferry",
    "unknown class",
    "no class",
    "unknown layer",
    "gap",
    "incomplete",
)


class LineClass(NamedTuple):
    """The lines of one layer that have the same word for their class, and the same verdict."""

    file: str
    layer: str
    word: str
    verdict: Verdict
    lines: int = 0
    km: float = 0.0
    kept: bool = True
    """Whether the district holds its lines, so that it can be switched."""
    switched: bool = False

    @property
    def used(self) -> bool:
        return (self.verdict in _ROADS) != self.switched

    @property
    def is_doubtful(self) -> bool:
        return self.verdict in _DOUBTFUL and not self.switched

    @property
    def title(self) -> str:
        return ": ".join(filter(None, [self.layer, self.word])) or _("(no class)")

    @property
    def reason(self) -> str:
        if self.switched:
            return _("switched on by you") if self.used else _("switched off by you")
        return _(_REASONS[self.verdict])

    @property
    def sentence(self) -> str:
        sentence = _("Left out: {lines:,} of “{title}” ({reason}).")
        if self.used:
            sentence = _("Used: {lines:,} of “{title}” ({reason}).")
        return sentence.format(lines=self.lines, title=self.title, reason=self.reason)
