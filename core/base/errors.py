"""What can go wrong with a user's input. Each message is fit to show as it is."""

from .i18n import _

__all__ = [
    "MAX_BYTES",
    "MAX_ENGINES",
    "MAX_FIRES",
    "MAX_FORECAST",
    "MAX_RECORDS",
    "MAX_STATIONS",
    "DispatchError",
    "InputError",
    "NoPlanError",
    "check_engine_count",
    "check_fire_count",
    "check_forecast_count",
    "check_record_count",
    "check_station_count",
    "check_within",
]

MAX_FORECAST = 2_500
MAX_FIRES = 1_000
MAX_ENGINES = 10_000
MAX_RECORDS = 2_000
MAX_STATIONS = 50
MAX_BYTES = 50_000_000


class DispatchError(Exception):
    """Base of every error that is the input's doing and not the program's."""


class InputError(DispatchError):
    """A value or file cannot be used. The message names the place and the cause."""


class NoPlanError(DispatchError):
    """The input is sound, but the fleet is too small. ``missing`` more engines would do.

    That is 0 if there are enough, but no plan was found that gets them there in time.
    """

    def __init__(self, message: str, missing: int) -> None:
        super().__init__(message)
        self.missing = missing


def check_within(name: str, value: int, allowed: range) -> None:
    if not allowed[0] <= value <= allowed[-1]:
        sentence = _("{name} must be from {low} to {high}.")
        raise InputError(sentence.format(name=name, low=allowed[0], high=allowed[-1]))


def check_fire_count(count: int) -> None:
    if count > MAX_FIRES:
        raise InputError(_("There are more fires than the limit of {:,}.").format(MAX_FIRES))


def check_engine_count(count: int) -> None:
    if count > MAX_ENGINES:
        raise InputError(_("There are more engines than the limit of {:,}.").format(MAX_ENGINES))


def check_record_count(count: int) -> None:
    if count > MAX_RECORDS:
        raise InputError(_("There are more past fires than the limit of {:,}.").format(MAX_RECORDS))


def check_station_count(others: int) -> None:
    if others + 1 > MAX_STATIONS:
        raise InputError(_("There are more stations than the limit of {:,}.").format(MAX_STATIONS))


def check_forecast_count(count: int) -> None:
    if count > MAX_FORECAST:
        sentence = _("The forecast has {count:,} rows, and the limit is {limit:,}.")
        raise InputError(sentence.format(count=count, limit=MAX_FORECAST))
