from core import Engine, Fire, Scenario
from core.checks.assessment import assess
from core.model.shortage import balance


def test_the_engines_that_a_weak_and_varied_fleet_lacks_are_enough_at_the_rate_that_is_named():
    fires = tuple(
        Fire(name=f"F{n}", distance_km=10, spread_m_min=spread, max_engines=cap)
        for n, (spread, cap) in enumerate([(40, None), (1.14, 2), (1.14, 2)])
    )
    rates = [1 + n / 100 for n in range(16)]

    def count(rates):
        engines = tuple(Engine(call_sign=f"E{n}", rate_m_min=rate) for n, rate in enumerate(rates))
        return balance(assess(Scenario(fires=fires, engines=engines)).problem)

    short = count(rates)
    assert short.missing
    assert count(rates + [short.rate] * short.missing).missing == 0
