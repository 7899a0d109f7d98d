"""When the sun rises, stands highest and sets."""

import math
from datetime import datetime, timedelta
from typing import NamedTuple

__all__ = ["USUAL_SUN", "Sun", "sun_on"]

_HORIZON = math.radians(-0.833)
_SHORTEST_HALF_DAY_H, _LONGEST_HALF_DAY_H = 3.5, 11.0
"""Near the poles the day is kept between these, since the air still warms and cools."""


class Sun(NamedTuple):
    """Hours by the clock."""

    rise: float
    noon: float
    set: float


USUAL_SUN = Sun(6.0, 12.0, 18.0)


def sun_on(day: datetime, latitude: float, longitude: float) -> Sun:
    """Work out the sun's times to a few minutes, on the clock that ``day`` has."""
    year = math.tau * (day.timetuple().tm_yday - 81) / 365
    sundial_ahead_min = 9.87 * math.sin(2 * year) - 7.53 * math.cos(year) - 1.5 * math.sin(year)
    zone_h = (day.utcoffset() or timedelta()) / timedelta(hours=1)
    noon = (12 + zone_h - longitude / 15 - sundial_ahead_min / 60) % 24
    tilt, north = math.radians(23.44) * math.sin(year), math.radians(max(-89, min(89, latitude)))
    cosine = (math.sin(_HORIZON) - math.sin(north) * math.sin(tilt)) / (
        math.cos(north) * math.cos(tilt)
    )
    half_day = math.degrees(math.acos(max(-1.0, min(1.0, cosine)))) / 15
    half_day = max(_SHORTEST_HALF_DAY_H, min(_LONGEST_HALF_DAY_H, half_day))
    return Sun(noon - half_day, noon, noon + half_day)
