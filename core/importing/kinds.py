"""The kinds of table, and the columns that files have beyond a scenario's own."""

from ..base.i18n import N_
from ..inputs.columns import FIRE, FLEET, FORECAST, FUEL, RECORD, STATION, Column
from .entries import BEAUFORT

__all__ = [
    "KINDS",
    "NAME_KEYS",
    "POSITION_KEYS",
    "READING_KEYS",
    "TIME_KEYS",
    "UNIT",
    "WEATHER_KINDS",
    "WIND_COLUMNS",
]

NAME_KEYS = ("name", "call_sign", "setting")
UNIT = Column("unit", N_("Unit of the column before"))

# fmt: off
_POSITION_PARTS = (
    Column("position", N_("Position in one cell"), aliases=(
        "position|coordinates|coordinate|coords|lat lon|lat long|lat lng|lon lat|long lat|lng lat|"
        "latitude longitude|longitude latitude|wkt|geometry|geom|the geom|mgrs|usng|utm|"
        "grid reference|坐标|经纬度|经纬度坐标|地理坐标")),
    Column("x", N_("X or easting"), aliases="x?|easting|east?|point x|x coord|utm x|utm e|横坐标"),
    Column("y", N_("Y or northing"),
        aliases="y?|northing|north?|point y|y coord|utm y|utm n|纵坐标"),
    Column("zone", N_("UTM zone"), aliases="zone?|grid zone|带号"),
    Column("system", N_("Coordinate system"), aliases="datum|crs|srs|srid|epsg|坐标系"),
    Column("latitude_minutes", N_("Latitude: minutes")),
    Column("latitude_seconds", N_("Latitude: seconds")),
    Column("latitude_side", N_("Latitude: N or S"), aliases="n/s|hemisphere|南北"),
    Column("longitude_minutes", N_("Longitude: minutes")),
    Column("longitude_seconds", N_("Longitude: seconds")),
    Column("longitude_side", N_("Longitude: E or W"), aliases="e/w|东西"),
)
_SLOPE_SIDE = Column("slope_side", N_("Uphill or downhill"))
_OF_FIRES = (BEAUFORT, _SLOPE_SIDE, *_POSITION_PARTS, UNIT)
_OF_ENGINES = (
    Column("quantity", N_("Quantity"), "whole", aliases=(
        "qty|count|number of engines|number of vehicles|how many|数量|台数|辆数|车辆数|车辆数量")),
    Column("out_of_service", N_("Out of service"), "flag", aliases=(
        "oos|unavailable|not available|not in service|broken|in repair|under repair|maintenance|"
        "停用|是否停用|故障|是否故障|维修|维修中|是否维修|不可用")),
    UNIT,
)
_LEGS = (
    Column("from", N_("From"), aliases="origin|start|source|input id|起点|出发地|从"),
    Column("to", N_("To"), aliases="destination|end|target|target id|终点|目的地|到"),
    FIRE["distance_km"],
    UNIT,
)
_TIME_PARTS = (
    Column("date", N_("Date")),
    Column("year", N_("Year")),
    Column("month", N_("Month")),
    Column("day", N_("Day of the month")),
    FORECAST["time"],
    Column("hour", N_("Hour")),
    Column("minute", N_("Minute")),
)
_OF_WEATHER = (
    *(FIRE[key] for key in ("temperature_c", "humidity_percent", "wind_speed_ms", "wind_level")),
    BEAUFORT, *_TIME_PARTS, Column("source", N_("Weather station")), UNIT,
)
# fmt: on

WEATHER_KINDS = ("weather", "forecast")
TIME_KEYS = tuple(column.key for column in _TIME_PARTS)
WIND_COLUMNS = ("wind_speed_ms", "wind_level", BEAUFORT.key)
READING_KEYS = ("temperature_c", "humidity_percent", *WIND_COLUMNS, "ffmc", "bui")
POSITION_KEYS = ("latitude", "longitude", *(column.key for column in _POSITION_PARTS))
KINDS: dict[str, dict[str, Column]] = {
    "fires": FIRE | {column.key: column for column in _OF_FIRES},
    "engines": FLEET | {column.key: column for column in _OF_ENGINES},
    "legs": {column.key: column for column in _LEGS},
    "fuels": FUEL,
    "stations": STATION | {column.key: column for column in _POSITION_PARTS},
    "records": RECORD | {column.key: column for column in (BEAUFORT, _SLOPE_SIDE, UNIT)},
    "weather": {column.key: column for column in (*_OF_WEATHER, FIRE["ffmc"], FIRE["bui"])},
    "forecast": {column.key: column for column in _OF_WEATHER},
    "settings": {key: Column(key, key) for key in ("setting", "value")},
}
