"""Every input, defined once. Tables, forms, import, validation and export all read this."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from ..base import units
from ..base.errors import MAX_ENGINES
from ..base.i18n import N_, _
from .routing import ROAD_SPEEDS

__all__ = [
    "BETWEEN",
    "DELAY",
    "ENGINE_COUNT",
    "FIRE",
    "FLEET",
    "FORECAST",
    "FUEL",
    "RECORD",
    "ROAD_CLASSES",
    "SETTING",
    "STATION",
    "THREE_NUMBERS",
    "Column",
    "readable",
]

ROAD_CLASSES = (
    N_("Motorway"), N_("Trunk road"), N_("Primary road"), N_("Secondary road"), N_("Tertiary road"),
    N_("Minor road"), N_("Street"), N_("Service road"), N_("Track"),
)  # fmt: skip
_LIKELY_RATES = (0.1, 20)
_SYMBOLS = {
    "distance_km": "d_0i",
    "temperature_c": "T",
    "wind_speed_ms": "v_w",
    "wind_level": "w",
    "spread_m_min": "v_S",
    "spread": "v_S",
    "fewest": "L_i",
    "max_engines": "U_i",
    "rate_m_min": "v_m",
    "factor": "k_s",
}


@dataclass(frozen=True)
class Column:
    """One input. ``key`` is its attribute name and its name in files."""

    key: str
    label: str
    kind: Literal["text", "number", "whole", "flag", "fuel", "model", "latitude", "longitude"] = (
        "text"
    )
    quantity: units.Quantity | None = None
    low: float = 0
    high: float = 0
    aliases: str = ""
    """Headings that mean this column, between bars. One that ends in ? yields to any other."""
    hint: str = ""
    likely: tuple[float, float] | None = None
    """A value outside this range is possible, but more often a slip or in another unit."""
    since: int = 1
    """The version of the scenario format that brought it."""
    bookkeeping: bool = False
    """Kept by the program, and no column of the window's tables."""

    @property
    def numeric(self) -> bool:
        return self.kind not in ("text", "flag", "fuel", "model")

    @property
    def heading(self) -> str:
        if self.quantity is None:
            return _(self.label)
        return f"{_(self.label)} ({self.quantity.shown.label})"

    @property
    def tip(self) -> str:
        """The hint, with the paper's symbol for those who have read it."""
        symbol = _SYMBOLS.get(self.key)
        return (self.hint and _(self.hint)) + (f" [{symbol}]" if symbol else "")

    @property
    def stored_unit(self) -> units.Unit | None:
        return self.quantity.stored if self.quantity else None

    @property
    def shown_unit(self) -> units.Unit | None:
        return self.quantity.shown if self.quantity else None

    def shown(self, value: float) -> float:
        return self.quantity.shown.from_stored(value) if self.quantity else value

    def text(self, value: float | str | None, digits: int = 6) -> str:
        """Write a cell as the user sees it: in the unit on show, without that unit."""
        if value is None or isinstance(value, str):
            return value or ""
        if self.kind in ("latitude", "longitude"):
            digits += 2
        if digits <= 6 and self.shown_unit is not self.stored_unit:
            return f"{readable(self.shown(value)):.12g}"
        return f"{self.shown(value) + 0.0:.{digits}g}"


def readable(value: float) -> float:
    """Round a number to three figures if a conversion gave it many decimals, else keep it."""
    if not math.isfinite(value) or math.isclose(value, round(value, 3), rel_tol=1e-9):
        return round(value, 3) + 0.0
    return round(value, 1) if abs(value) >= 100 else float(f"{value:.3g}")


def _by_key(*columns: Column) -> dict[str, Column]:
    return {column.key: column for column in columns}


# fmt: off
FIRE = _by_key(
    Column("name", N_("Name"), aliases=(
        "fire name|incident name|name of fire|fire point name|fire?|fires?|fire point?|incident?|"
        "location?|site?|place?|label?|title?|waypoint?|fire id?|"
        "名称|火场名称|火点名称|火灾名称|名字|火场?|火点?|地点?|火灾?|地名?|位置?")),
    Column("distance_km", N_("Distance"), "number", units.DISTANCE, 0, 20_000, (
        "dist|road distance|distance from station|distance to station|distance to fire|"
        "distance from base|driving distance|travel distance|距离|路程|里程|距站距离|公路距离"),
        N_("By road from the station. Left empty, it is routed (→) or estimated (≈).")),
    Column("temperature_c", N_("Temperature"), "number", units.TEMPERATURE, -60, 60, (
        "temp|air temperature|air temp|average temperature|avg temp|mean temperature|t?|"
        "温度|气温|平均温度|平均气温"),
        N_("Air temperature at the fire."), likely=(-25, 45)),
    Column("wind_speed_ms", N_("Wind speed"), "number", units.WIND, 0, 100,
        "wind|ws|wspd|wind spd|average wind speed|avg wind speed|wind velocity|风速|平均风速|风",
        N_("As measured 10 m above open ground. Type a speed or a level; the other follows."),
        likely=(0, 30)),
    Column("wind_level", N_("Wind level"), "whole", None, 0, 12, (
        "wind force|wind force level|average wind force|wind scale|wind grade|wind class|level?|"
        "风向风力|风力风向|风力|风级|风力等级|平均风力|风力级"),
        N_("0 (calm) to 12; close to Beaufort, but not the same. Type a level or a speed.")),
    Column("slope_deg", N_("Slope"), "number", units.SLOPE, -90, 90,
        "gradient|incline|terrain slope|slope angle|坡度|地形坡度",
        N_("Positive where the fire runs uphill. Type 18% for a gradient.")),
    Column("fuel", N_("Fuel"), "fuel", aliases=(
        "fuel type|fuel types|fuel class|vegetation|vegetation type|forest type|"
        "可燃物|可燃物类型|燃料|燃料类型|植被|植被类型|林型"),
        hint=N_("One of the station's fuels, by name or number.")),
    Column("spread_m_min", N_("Measured spread"), "number", units.LINE_SPEED, 0.001, 10_000, (
        "spread|spread speed|spread rate|rate of spread|ros|fire spread|fire spread speed|"
        "measured spread speed|蔓延速度|实测蔓延速度|火蔓延速度|火势蔓延速度|蔓延速率|蔓延"),
        N_("The speed seen at the fire. It is used in place of the calculated one."),
        likely=(0.05, 150)),
    Column("burning_min", N_("Already burning"), "number", units.DURATION, 0, 100_000, (
        "burning|burning time|burn time|time burning|time already burning|burning for|"
        "已燃烧|已燃烧时间|燃烧时间|已燃时间"),
        N_("How long the fire will have burned when the engines leave.")),
    Column("priority", N_("Priority"), "number", None, 0.001, 1_000_000,
        "weight|importance|优先级|权重|重要性",
        N_("Higher is more urgent: an hour at a fire of priority 2 counts as two. Normally 1.")),
    Column("min_engines", N_("At least"), "whole", None, 0, MAX_ENGINES, (
        "minimum engines|engines min|minimum|min?|min vehicles|min trucks|"
        "至少|最少车辆|最少车辆数|最少消防车|车辆下限"),
        N_("Send at least this many engines to this fire.")),
    Column("max_engines", N_("At most"), "whole", None, 1, MAX_ENGINES, (
        "maximum engines|engines max|maximum|max?|cap|engine cap|max vehicles|max trucks|"
        "至多|最多车辆|最多车辆数|最多消防车|车辆上限"),
        N_("Send no more than this many engines to this fire.")),
    Column("latitude", N_("Latitude"), "latitude", units.DEGREES, -90, 90, "lat|纬度|北纬",
        N_("WGS 84, as 52.04 or 52°02'24\"N.")),
    Column("longitude", N_("Longitude"), "longitude", units.DEGREES, -180, 180,
        "lon|long|lng|经度|东经", N_("WGS 84, as 123.6 or 123°36'E.")),
    Column("set_aside", N_("Set aside"), "flag", aliases="unattended|暂缓|暂不扑救",
        hint=N_("Plan without this fire. The printout lists it as unattended.")),
    Column("humidity_percent", N_("Humidity"), "number", units.PERCENT, 0, 100,
        "rh|relative humidity|rel humidity|air humidity|湿度|相对湿度|空气湿度",
        N_("Relative humidity of the air at the fire."), likely=(3, 100), since=2),
    Column("ffmc", N_("FFMC"), "number", None, 0, 101, "fine fuel moisture code|细小可燃物湿度码",
        N_("Fine Fuel Moisture Code. Left empty, it is estimated from temperature and humidity."),
        likely=(50, 101), since=2),
    Column("bui", N_("BUI"), "number", None, 0, 1_000, "buildup index|累积指数",
        N_("Buildup Index, which measures drought. Left empty, the fuel's usual one applies."),
        since=2),
    Column("edge_m", N_("Edge left"), "number", units.LENGTH, 0, 10_000_000,
        "edge|fire edge|burning edge|剩余火线|火线长度",
        N_("The edge still burning, if a crew has reported it."), since=2),
    Column("reported", N_("Reported"),
        aliases="reported at|time reported|接报时间|报告时间|发现时间",
        hint=N_("The clock time at which the fire was reported, such as 12:40."), since=2),
    Column("out", N_("Out"), "flag", aliases="is out|extinguished|已扑灭",
        hint=N_("A crew has said that this fire is out."), since=2),
    Column("drive_min", N_("Drive time"), "number", units.DURATION, 0, 100_000,
        "drive|driving time|travel time|行车时间|车程",
        N_("From your station, if you know it. It is used in place of the calculated time."),
        since=2),
    Column("expected_out", N_("Out by the forecast"), "flag", aliases="预计已扑灭", since=2,
        bookkeeping=True),
    Column("weather_at", N_("Time of the weather"), aliases="气象时间", since=2, bookkeeping=True),
    Column("refill_min", N_("Round trip to water"), "number", units.DURATION, 0, 1_440,
        "refill|refill time|water round trip|取水往返时间|取水时间|加水时间",
        N_("How long an engine is away from this fire to fill its tank."), since=3),
    Column("edge_at", N_("Time of the edge"), aliases="火线时间", since=3, bookkeeping=True),
    Column("measured_wind_ms", N_("Wind when measured"), "number", units.WIND, 0, 100,
        "测量时的风速", since=2, bookkeeping=True),
    Column("measured_temperature_c", N_("Temperature when measured"), "number", units.TEMPERATURE,
        -60, 60, "测量时的气温", since=2, bookkeeping=True),
    Column("measured_humidity_percent", N_("Humidity when measured"), "number", units.PERCENT,
        0, 100, "测量时的湿度", since=2, bookkeeping=True),
    Column("measured_ffmc", N_("FFMC when measured"), "number", None, 0, 101, "测量时的FFMC",
        since=2, bookkeeping=True),
    Column("measured_bui", N_("BUI when measured"), "number", None, 0, 1_000, "测量时的BUI",
        since=2, bookkeeping=True),
    Column("scale_measured", N_("Scaled to the weather"), "flag", aliases="已按气象折算",
        since=2, bookkeeping=True),
)

FLEET = _by_key(
    Column("call_sign", N_("Call sign"), aliases=(
        "engine?|unit?|vehicle?|truck?|name?|id?|engine name|engine id|vehicle id|"
        "apparatus?|appliance?|resource?|unit id|unit number|engine number|"
        "呼号|车号|车牌?|车牌号?|车辆编号|车辆?|消防车?|编号?|名称?")),
    Column("in_service", N_("In service"), "flag", aliases=(
        "available|active|ready|operational|status?|可用|在役|是否可用|是否在役|可出动|状态?")),
    Column("rate_m_min", N_("Rate"), "number", units.LINE_SPEED, 0.01, 1_000, (
        "extinguishing rate|extinguishing speed|suppression rate|production rate|engine rate|"
        "speed?|灭火速度|灭火速率|扑火速度|速率?|速度?"),
        N_("How fast this engine puts out fire edge. Left empty, the usual rate applies."),
        likely=_LIKELY_RATES),
    Column("leader", N_("Leader"), aliases=(
        "crew leader|team leader|captain|chief|boss|队长|负责人|车长|带队人|带队")),
    Column("crew", N_("Crew size"), "whole", None, 0, 1_000,
        "people|persons|personnel|staff|人数|队员人数|乘员|人员"),
    Column("contact", N_("Contact"), aliases=(
        "phone|telephone|mobile|radio|phone number|tel|联系方式|电话|联系电话|手机|电台")),
    Column("stood_down", N_("Stood down"), "flag", aliases="暂不出动", since=2, bookkeeping=True),
    Column("station", N_("Station"), aliases="home station|base?|depot?|驻地|所属驻地|所在站",
        hint=N_("Where this engine starts. Left empty, at your own station."), since=2),
    Column("ready_min", N_("Ready in"), "number", units.DURATION, 0, 10_000,
        "ready after|time until ready|turnout time|准备时间|就绪时间",
        N_("How long after the plan's departure this engine can leave. Normally 0."), since=2),
    Column("at", N_("At"), aliases="所在位置", since=2,
        hint=N_("The fire that it is at or driving to, by name or number. Empty at its station.")),
    Column("coming_from", N_("Coming from"), aliases="from|来自", since=2,
        hint=N_("Only while it is on the road. Ready in is then the rest of the drive.")),
    Column("pinned", N_("Pinned to"), aliases="固定到", since=2,
        hint=N_("Every plan sends this engine to this fire first.")),
    Column("orders", N_("Fires still to fight"), aliases="待扑救火场", since=2, bookkeeping=True),
    Column("out_min", N_("Time out"), "number", units.DURATION, 0, 10_000_000, "出动时长",
        since=2, bookkeeping=True),
    Column("rerouted", N_("Has a new route"), "flag", aliases="已改道", since=2, bookkeeping=True),
    Column("held_min", N_("Held up for"), "number", units.DURATION, 0, 10_000, "受阻时长",
        since=3, bookkeeping=True),
    Column("driven_min", N_("Driven so far"), "number", units.DURATION, 0, 10_000_000, "已行驶时长",
        since=3, bookkeeping=True),
    Column("spot", N_("Point on the road"), aliases="路上位置", since=3, bookkeeping=True),
)

STATION = _by_key(
    Column("name", N_("Station"), aliases="station name|stations|base|depot|驻地|名称|站名"),
    FIRE["latitude"],
    FIRE["longitude"],
)

FUEL = _by_key(
    Column("name", N_("Fuel"), aliases="fuel name|fuel type|可燃物"),
    Column("factor", N_("Spread factor"), "number", None, 0.001, 100, "fuel factor|蔓延系数",
        N_("Multiplies the model's spread. In the paper's formula, meadow is 1.")),
    Column("model", N_("Spread model"), "model", aliases="fuel model|fbp type|蔓延模型|模型",
        hint=N_("The published model whose vegetation is most like this fuel."), since=2),
    Column("percent", N_("Cured or conifer"), "number", units.PERCENT, 0, 100,
        "curing|cured|percent conifer|枯黄或针叶比例|枯黄度",
        N_("Of grass, the share that is dead. Of mixed forest, the share of conifer or dead fir."),
        since=2),
    Column("load_kg_m2", N_("Fuel load"), "number", units.LOAD, 0.001, 100, "可燃物载量|载量",
        N_("The fuel that burns in the flaming front. With it, you are warned of long flames."),
        likely=(0.02, 10), since=2),
    Column("work_factor", N_("Work factor"), "number", None, 0.01, 100, "作业系数|扑救效率系数",
        N_("Multiplies the rate of every engine in this fuel. Left empty, it is 1."),
        likely=(0.1, 5), since=3),
)

FORECAST = _by_key(*(replace(column, since=3, hint="") for column in (
    Column("time", N_("Time"), aliases="date time|timestamp|hour?|时间|时次"),
    *(FIRE[key] for key in ("temperature_c", "humidity_percent", "wind_speed_ms")),
)))
THREE_NUMBERS = ("highest_c", "lowest_humidity_percent", "afternoon_wind_ms")
"""The settings that are a forecast."""

RECORD = _by_key(*(replace(column, since=2) for column in (
    FIRE["name"],
    FIRE["fuel"],
    replace(FIRE["spread_m_min"], label=N_("Observed spread"),
        aliases=FIRE["spread_m_min"].aliases + "|measured spread|observed ros|观测蔓延速度",
        hint=N_("How fast the head of the fire ran, before anyone fought it.")),
    *(FIRE[key] for key in ("slope_deg", "temperature_c", "wind_speed_ms", "wind_level")),
    *(FIRE[key] for key in ("humidity_percent", "ffmc", "bui")),
    Column("left_out", N_("Left out"), "flag", aliases="excluded|不计入",
        hint=N_("Keep this fire in the table, but do not calibrate on it.")),
    Column("confirmed", N_("Confirmed"), "flag", aliases="已核实", bookkeeping=True),
)))

SETTING = _by_key(
    Column("station_name", N_("Station")),
    Column("station_latitude", N_("Station latitude"), "latitude", units.DEGREES, -90, 90,
        hint=FIRE["latitude"].hint),
    Column("station_longitude", N_("Station longitude"), "longitude", units.DEGREES, -180, 180,
        hint=FIRE["longitude"].hint),
    Column("road_speed_kmh", N_("Road speed"), "number", units.ROAD_SPEED, 0.1, 1_000,
        likely=(5, 120)),
    Column("rate_m_min", N_("Usual rate"), "number", units.LINE_SPEED, 0.01, 1_000,
        hint=N_("How fast an engine puts out fire edge, unless the roster says otherwise."),
        likely=_LIKELY_RATES),
    Column("road_factor", N_("Road factor"), "number", None, 1, 10,
        hint=N_("A missing distance is estimated as the straight line times this.")),
    Column("coefficient_a", N_("Temperature coefficient a"), "number", None, -100, 100),
    Column("coefficient_b", N_("Wind level coefficient b"), "number", None, -100, 100),
    Column("coefficient_c", N_("Constant c"), "number", None, -100, 100),
    Column("relay", N_("Relay"), "flag",
        hint=N_("Convoys move on to another fire when theirs is out.")),
    Column("regroup", N_("Regroup"), "flag", since=2,
        hint=N_("Engines move on when their fire is out, in convoys that may split and join.")),
    Column("stay_put", N_("Engines stay put"), "flag", since=3, bookkeeping=True),
    Column("turnaround_min", N_("Turnaround"), "number", units.DURATION, 0, 10_000,
        hint=N_("Time to mop up and refill before a convoy drives on.")),
    Column("margin_percent", N_("Safety margin"), "number", units.PERCENT, 0, 1_000,
        hint=N_("Offer only plans that hold if every fire spreads this much faster.")),
    Column("confidence_percent", N_("Confidence"), "number", units.PERCENT, 0, 99.9,
        hint=N_("Offer only plans that give every fire at least this chance of being held."),
        since=2),
    Column("shape", N_("Length to breadth"), "number", None, 1.5, 20,
        hint=N_("Fires are ellipses, so many times as long as they are broad."), since=2),
    Column("incident_name", N_("Incident name")),
    Column("incident_number", N_("Incident number")),
    Column("departure", N_("Departure")),
    Column("notes", N_("Notes")),
    Column("prepared_by", N_("Prepared by")),
    Column("approved_by", N_("Approved by")),
    Column("slips", N_("Add slips for the crews"), "flag"),
    Column("paper", N_("Paper")),
    Column("shift_h", N_("Longest shift"), "number", units.HOURS, 0.5, 1_000, since=2,
        hint=N_("You are warned when a plan keeps a crew out for longer.")),
    Column("silence_min", N_("Longest silence"), "number", units.DURATION, 1, 1_440, since=3,
        hint=N_("You are told of a crew that is not heard from for so long. Empty for never.")),
    Column("in_force", N_("Plan in force"), since=2, bookkeeping=True),
    Column("clock_change", N_("Change of the clocks"), since=3, bookkeeping=True),
    Column("district", N_("District"), since=2, bookkeeping=True),
    Column("vehicle_tonnes", N_("Engine's weight (t)"), "number", None, 0.1, 100, since=3,
        hint=N_("Of your heaviest engine, loaded. Routes go round any lower limit.")),
    Column("vehicle_height_m", N_("Engine's height"), "number", units.LENGTH, 1, 6, since=3,
        hint=N_("Of your tallest engine. Routes go round any lower limit.")),
    Column("winter_roads", N_("Ice and winter roads are open"), "flag", since=3),
    Column("tank_min", N_("A tank lasts"), "number", units.DURATION, 1, 10_000, since=3,
        hint=N_("How long an engine pumps on one filling. Each fire then takes a trip to water.")),
    Column("highest_c", N_("Highest temperature"), "number", units.TEMPERATURE, -40, 60, since=3,
        hint=N_("Today's, from the forecast.")),
    Column("lowest_humidity_percent", N_("Lowest humidity"), "number", units.PERCENT, 1, 100,
        hint=N_("Today's, from the forecast."), since=3),
    Column("afternoon_wind_ms", N_("Afternoon wind"), "number", units.WIND, 0, 60, since=3,
        hint=N_("The mean wind from 12:00 to 17:00, at 10 m, and not the gusts."), likely=(0, 20)),
    Column("forecast_date", N_("Day of the forecast"), since=3, bookkeeping=True),
    Column("position_form", N_("Positions as"), since=2),
    *(
        Column(key, label, "number", units.ROAD_SPEED, 1, 200, since=2)
        for key, label in zip(ROAD_SPEEDS, ROAD_CLASSES, strict=True)
    ),
)
# fmt: on

BETWEEN = FIRE["distance_km"]
DELAY = Column("delay_min", N_("Delay"), "number", units.DURATION, 1, 1_440)
ENGINE_COUNT = Column("engines", N_("Engines available"), "whole", None, 0, MAX_ENGINES)
