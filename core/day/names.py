"""What fires, engines and stations are called in the log, as one entry follows another."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..base.i18n import _
from ..dispatch.call_signs import shortened
from ..inputs import events
from ..inputs.events import OWN_STATION, Identity
from ..inputs.numbering import FireRow, fire_number
from ..inputs.scenario import Scenario, says_only_the_number

__all__ = ["Names", "capitalised"]


def capitalised(sentence: str) -> str:
    """Capitalise a sentence that opens with the word “fire”. A call sign stays as typed."""
    word = _("fire {number}").partition("{")[0].rstrip()
    return sentence[:1].upper() + sentence[1:] if word and sentence.startswith(word) else sentence


class Names:
    def __init__(self, start: Scenario) -> None:
        self._names = {fire.identity: fire.name for fire in start.fires}
        self._names |= {station.identity: station.name for station in start.stations}
        self._names |= {engine.identity: engine.call_sign for engine in start.engines}
        self._names[OWN_STATION] = start.station_name
        self._numbers = {fire.identity: fire_number(row) for row, fire in start.fires_with_rows()}

    def follow(self, change: events.TableChange) -> None:
        match change:
            case events.RowAdded(table, identity, row, cells):
                self._names[identity] = _name_in(cells) or ""
                if table == "fires":
                    self._numbers[identity] = fire_number(FireRow(row))
            case events.CellsSet(_table, identity, cells):
                name = _name_in(cells)
                if name is not None:
                    self._names[identity] = name
            case events.SettingSet("station_name", name):
                self._names[OWN_STATION] = str(name)
            case events.RowsSorted("fires", identities):
                for row, identity in enumerate(identities):
                    self._numbers[identity] = fire_number(FireRow(row))

    @contextmanager
    def restored(self) -> Iterator[None]:
        """Forget afterwards any new name for what had one, as for an entry that is struck out."""
        names, numbers = dict(self._names), dict(self._numbers)
        yield
        self._names |= names
        self._numbers |= numbers

    def is_fire(self, identity: Identity) -> bool:
        return identity in self._numbers

    def call(self, fire: Identity) -> str:
        """Give what follows the word “fire” over the radio, as ``Scenario.fire_call`` does."""
        number, name = self._numbers.get(fire, "?"), self._names.get(fire, "")
        return str(number) if says_only_the_number(name, number) else f"{number} ({name})"

    def of(self, identity: Identity) -> str:
        """Name something within a sentence."""
        if self.is_fire(identity):
            return _("fire {number}").format(number=self.call(identity))
        return self._names.get(identity) or (_("the station") if identity == OWN_STATION else "?")

    def of_all(self, identities: Sequence[Identity]) -> str:
        if len(identities) == 1:
            return self.of(identities[0])
        if all(map(self.is_fire, identities)):
            numbers = (str(self._numbers[fire]) for fire in identities)
            return _("fires {numbers}").format(numbers=shortened(numbers))
        return shortened(map(self.of, identities))


def _name_in(cells: events.Cells) -> str | None:
    return next((str(value) for key, value in cells if key in ("name", "call_sign")), None)
