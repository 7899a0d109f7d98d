"""Grids that come with heights and look like them, but hold something else."""

import re

from ...base.i18n import _
from .height_units import is_no_length

__all__ = ["left_out_by_name", "left_out_by_unit"]

_ANYWHERE = (
    "num|edm|flm|hem|wbm|msk|stk|swb|qa|qc|quality|mask|bitmask|datamask|matchtag|count|countmt"
    "|mindate|maxdate|err|error|uncertainty|slope|aspect|坡度|坡向"
)
"""The endings of ASTER, Copernicus, ALOS, NASADEM and ArcticDEM, and of what a GIS derives."""
_BY_NAME = re.compile(
    rf"(?:^|[-_. ])({_ANYWHERE})$"
    r"|^tdm.*_(amp|am2|com|cov|lsm|wam)$"  # TanDEM-X
    r"|_v\d\.\d_(mad)$"  # ArcticDEM
    r"|_gmted_(std)\d+$"
    r"|^astgtm.*_(num)(?:[-_. (]|$)",
    re.I,
)


def left_out_by_name(name: str) -> str:
    """Say why a file or layer of this name is not taken as heights. Empty if it may be."""
    found = _BY_NAME.search(re.sub(r"( ?\(\d+\))?(\.tiff?)?$", "", name, flags=re.I))
    if not found:
        return ""
    sentence = _(
        "By the “{word}” in its name it is a quality layer or the like, not heights, and was left "
        "out. If it does hold heights, rename it."
    )
    return sentence.format(word=next(filter(None, found.groups())))


def left_out_by_unit(unit: str) -> str:
    """Say why a grid with this unit is not taken as heights. Empty if it may be."""
    sentence = _("Its values are in “{unit}”, so they are not heights. It was left out.")
    return sentence.format(unit=unit[:30]) if is_no_length(unit) else ""
