from core.dispatch.sheet_words import basis_notes, company_text, hand_note, totals
from tests.builders import huzhong, sheet_for
from tests.core.dispatch.sheets import IN_TURN, sheet, with_engines
from tests.days import two_fires

UNKNOWN = (
    "The chance of holding each fire is unknown until you enter past fires, or choose a spread "
    "model for its fuel."
)
SPREAD_ALONE = "The chance held allows for error in the spread, and for nothing else."


def test_the_totals():
    assert totals(sheet(two_fires(7), optimal=True)) == [
        ("Engines sent", "6 of 7"),
        ("Hours to put out", "0.86 h"),
        ("Last fire out", "13:34"),
        ("Lowest chance held", "75%"),
        ("Plan", "Direct, proven optimal"),
    ]
    assert totals(sheet(two_fires(relay=True), IN_TURN))[-2:] == [
        ("Lowest chance held", "60%"),
        ("Plan", "Relay, best found"),
    ]
    out = with_engines(two_fires(regroup=True), [0, 1, 2], at="North", orders="1")
    figures = dict(totals(sheet(out, by_hand=True)))
    assert (figures["New orders"], figures["Plan"]) == ("3", "Regrouping, changed by hand")


def test_a_change_by_hand_is_set_against_the_best_plan_that_is_no_larger():
    assert hand_note(sheet(two_fires())) == ""
    five = ((0,), (0, 1)), ((1,), (2, 3, 4))
    assert hand_note(sheet(two_fires(), five, by_hand=True)) == (
        "Changed by hand: 2.29 h, against 1.50 h for the best plan found (Engines sent: 5)."
    )
    assert hand_note(sheet(two_fires(), five[1:], by_hand=True)) == (
        "CHANGED BY HAND, AND IT LOSES THESE FIRES: 1. North."
    )


def test_whom_a_convoy_meets():
    scenario = with_engines(two_fires(regroup=True), [3], ready_min=6.0)
    convoys = ((0,), (0, 1)), ((0, 1), (2,)), ((0,), (3,)), ((1,), (4, 5))
    meeting = sheet(scenario, convoys, by_hand=True)
    assert [company_text(meeting, convoy[0]) for convoy in meeting.convoys] == [
        "with E-03; joined by E-04 13:06",
        "with E-01, E-02; joined by E-04 13:06",
        "joins E-01, E-02, E-03",
        "joined by E-03 15:22",  # 99 m are left at 13:06, and go at 6 m/min
    ]


def test_what_the_figures_rest_on():
    assert basis_notes(sheet(two_fires())) == [SPREAD_ALONE]
    assert basis_notes(sheet(two_fires(confidence_percent=40.0))) == [SPREAD_ALONE]
    assert basis_notes(sheet(two_fires(shape=2.0, confidence_percent=60.0))) == [
        "Fires are taken as ellipses, 2 times as long as they are broad.",
        "Confidence asked for: 60%.",
        SPREAD_ALONE,
    ]
    assert basis_notes(sheet(two_fires(relay=True, confidence_percent=40.0), IN_TURN)) == [
        "Confidence asked for: 40%.",
        SPREAD_ALONE,
        "It counts that a convoy which loses one fire does not reach the next.",
    ]
    assert basis_notes(sheet_for(huzhong(), 40)) == [UNKNOWN]


def test_where_no_chance_is_known_a_confidence_is_still_named():
    one_convoy = [(tuple(range(7)), tuple(range(8)))]
    assert basis_notes(sheet(huzhong(relay=True, confidence_percent=90.0), one_convoy)) == [
        "Confidence asked for: 90%.",
        UNKNOWN,
    ]
