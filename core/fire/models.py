"""The spread models that a fuel can have, in plain words, and what each one reads."""

from typing import NamedTuple

from ..base.i18n import N_, _
from ..base.units import squash

__all__ = ["DRYNESS", "MODELS", "PAPER", "SHRUB", "Model", "model_label", "read_model"]

PAPER, SHRUB = "", "shrub"
DRYNESS = ("humidity_percent", "ffmc", "bui")
"""The readings that only some models take."""


class Model(NamedTuple):
    words: str
    reads: tuple[str, ...] = DRYNESS
    percent: str = ""
    """What the fuel's percent means, if it has one."""


_CONIFER = N_("the share of conifers in the stand")
_DEAD_FIR = N_("the share of dead fir in the stand")
_CURED = N_("the share of the grass that is dead and dry")
MODELS = {
    PAPER: Model(N_("the paper's formula"), ()),
    SHRUB: Model(N_("heath and scrub"), DRYNESS[:1]),
    "O-1b": Model(N_("standing grass"), DRYNESS[:2], _CURED),
    "O-1a": Model(N_("matted grass"), DRYNESS[:2], _CURED),
    "C-1": Model(N_("open spruce with lichen")),
    "C-2": Model(N_("boreal spruce")),
    "C-3": Model(N_("mature pine")),
    "C-4": Model(N_("dense young pine")),
    "C-5": Model(N_("tall red and white pine")),
    "C-7": Model(N_("open pine and Douglas fir")),
    "D-1": Model(N_("leafless aspen")),
    "M-1": Model(N_("mixed forest, leafless"), percent=_CONIFER),
    "M-2": Model(N_("mixed forest, in leaf"), percent=_CONIFER),
    "M-3": Model(N_("forest with dead fir, leafless"), percent=_DEAD_FIR),
    "M-4": Model(N_("forest with dead fir, in leaf"), percent=_DEAD_FIR),
    "S-1": Model(N_("pine slash")),
    "S-2": Model(N_("spruce and fir slash")),
    "S-3": Model(N_("cedar and hemlock slash")),
}
_OTHER_NAMES = {
    PAPER: "paper formula huzhong none",
    SHRUB: "shrubs shrubland heath scrub 灌丛 灌木",
}


def model_label(code: str) -> str:
    """Give a spread model's name for showing. Text that is no model's code stays as it is."""
    if code not in MODELS:
        return code
    words = _(MODELS[code].words)
    return words if code in (PAPER, SHRUB) else f"{words} ({code})"


def read_model(text: str) -> str:
    """The code that is meant by a code or its words. Anything else comes back as text."""
    key = squash(text).removeprefix("fbp")
    for code, model in MODELS.items():
        words = model.words, _(model.words), *_OTHER_NAMES.get(code, "").split()
        forms = [form for word in words for form in (word, word + code, code + word)]
        if key in map(squash, [code, *forms]) and (key or not text.strip()):
            return code
    return text
