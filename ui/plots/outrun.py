"""Which fires to mark as outrunning their engines."""

from core.inputs.numbering import FireIndex
from core.model.plan import Plan

__all__ = ["outrun_fires"]


def outrun_fires(plan: Plan) -> list[FireIndex]:
    """List the fires that gain on their engines for a time, and not those with a thin margin."""
    short = (FireIndex(fire) for fire, spell in enumerate(plan.outrun_h) if spell)
    return [fire for fire in short if plan.spells_over(fire)]
