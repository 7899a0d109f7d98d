"""Reading one file of roads, of whichever kind, and saying what came of it."""

from collections.abc import Callable

from ...base.i18n import _
from ..text import decode
from .collector import Area, Collector
from .geopackage import database, read_geopackage
from .osm import read_osm
from .sources import Source
from .survey import About, Survey
from .vectors import read_json, read_shape_lines, read_xml_lines

__all__ = ["doubts_of", "figures_of", "read_survey"]

_INDEX_HEAD, _INDEX_ENTRY = 100, 8
_MOST_NAMED = 6


def read_survey(source: Source, area: Area, pause: Callable[[], None]) -> Survey:
    into = Collector(source.title, area, pause, alone=source.alone)
    if source.kind in ("pbf", "osm"):
        read_osm(source.read(), source.kind, into)
    elif source.kind == "shp":
        read_shape_lines(source.read(), source.companions, into)
    elif source.kind == "shp-other":
        index = len(source.companions(".shx") or b"")
        into.count("no lines", things=max(1, (index - _INDEX_HEAD) // _INDEX_ENTRY))
    elif source.kind == "gpkg":
        with database(source.path) as connection:
            read_geopackage(connection, into)
    else:
        text, inferred = decode(source.read())
        (read_json if source.kind == "json" else read_xml_lines)(text, into)
        if inferred:
            sentence = _("The text is not Unicode and was read as {encoding}. Check the names.")
            into.doubts.append(sentence.format(encoding=inferred))
    return into.survey()


def figures_of(about: About) -> str:
    counts = (
        (_("Roads taken: {:,}."), sum(own.lines for own in about.classes if own.used)),
        (_("Left out: {:,}."), sum(own.lines for own in about.classes if not own.used)),
        (_("Beyond the radius: {:,}."), about.beyond_the_radius),
    )
    said = [sentence.format(count) for sentence, count in counts if count]
    return " ".join(said) or _("It holds no roads.")


def doubts_of(about: About, *, every_class: bool = False) -> list[str]:
    """List what the officer should check, or else all that was left out too."""
    classes = [own for own in about.classes if own.lines and (own.is_doubtful or every_class)]
    classes.sort(key=lambda own: -own.lines)
    sentences = [own.sentence for own in classes[:_MOST_NAMED]]
    if rest := len(classes[_MOST_NAMED:]):
        sentences.append(_("… and {count} more.").format(count=rest))
    return [*sentences, *about.doubts]
