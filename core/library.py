"""The library's way in. It alone in ``core`` may fall back on the computer's clock."""

from datetime import datetime

from .base.errors import NoPlanError
from .base.times import next_minute
from .checks.assessment import assess
from .inputs.scenario import Scenario
from .model.front import Front
from .solvers.protocol import Settings, finish
from .solvers.run import Run

__all__ = ["solve"]


def solve(
    scenario: Scenario, settings: Settings | None = None, *, now: datetime | None = None
) -> Front:
    """Find the scenario's front. Raises InputError for bad input, NoPlanError for too few engines.

    ``now`` matters only to a fire with a ``reported`` time, in a scenario with no departure.
    """
    leaving = next_minute((now or datetime.now()).astimezone(now.tzinfo if now else None))
    assessment = assess(scenario, leaving)
    try:
        return finish(Run(assessment.require_problem(), settings or Settings()))
    except NoPlanError as error:
        from .dispatch.shortage_notes import with_notes  # on use, to keep the start quick

        raise with_notes(error, assessment) from None
