import pytest

from core import Fire, InputError, Scenario
from tests.builders import CASES, huzhong, with_fire
from tests.core.importing.reading import attempt, notes, read

THREE = Scenario(fires=tuple(Fire(name=name) for name in "ABC"))
FULL = ",Station,A,B,C\nStation,0,10,20,30\nA,10,0,12,13\nB,20,12,0,23\nC,30,13,23,0"
FORMS = {
    "full": FULL,
    "titled": f"Distances, June\n\n{FULL}\nSource: the road map".replace(
        "Distances, June", "Road distances"
    ),
    "bare": "0,10,20,30\n10,0,12,13\n20,12,0,23\n30,13,23,0",
    "header only": "Base,A,B,C\n0,10,20,30\n10,0,12,13\n20,12,0,23\n30,13,23,0",
    "side only": "Base,0,10,20,30\nA,10,0,12,13\nB,20,12,0,23\nC,30,13,23,0",
    "no corner": FULL[1:],
    "numbered": "Point No.,0,1,2,3\n0,0,10,20,30\n1,10,0,12,13\n2,20,12,0,23\n3,30,13,23,0",
    "lower": ",Station,A,B,C\nStation,0\nA,10,0\nB,20,12,0\nC,30,13,23,0",
    "upper with dashes": ",Station,A,B,C\nStation,-,10,20,30\nA,,-,12,13\nB,,,-,23\nC,,,,-",
    "bare lower": "0\n10,0\n20,12,0\n30,13,23,0",
    "bare upper": "0,10,20,30\n,0,12,13\n,,0,23\n,,,0",
    "bare upper flush left": "0,10,20,30\n0,12,13\n0,23\n0",
    "bare lower without diagonal": "10\n20,12\n30,13,23",
    "bare upper without diagonal": ",10,20,30\n,,12,13\n,,,23",
    "side lower without diagonal": "Station\nA,10\nB,20,12\nC,30,13,23",
    "labelled without empty row and column": ",Station,A,B\nA,10\nB,20,12\nC,30,13,23",
    "reordered": ",c,Huzhong,A,B\nc,0,30,13,23\nHuzhong,30,0,10,20\nA,13,10,0,12\nB,23,20,12,0",
    "rows in another order": (
        ",Station,A,B,C\nC,30,13,23,0\nA,10,0,12,13\nStation,0,10,20,30\nB,20,12,0,23"
    ),
    "labels on the right": (
        "C,B,A,Station,\n30,20,10,0,Station\n13,12,0,10,A\n23,0,12,20,B\n0,23,13,30,C"
    ),
    "decimal commas": "0;10,0;20,0;30,0\n10,0;0;12,0;13,0\n20,0;12,0;0;23,0\n30,0;13,0;23,0;0",
    "metres": (
        "Distance (m),Station,A,B,C\nStation,0\nA,10000,0\nB,20000,12000,0\nC,30000,13000,23000,0"
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_distances(form):
    scenario = read(FORMS[form], THREE)
    assert [fire.distance_km for fire in scenario.fires] == [10, 20, 30]
    assert scenario.between_km == ((), (12,), (13, 23))


def test_a_matrix_alone_makes_its_fires():
    scenario = read((CASES / "huzhong-distances.csv").read_bytes())
    assert [fire.name for fire in scenario.fires] == [fire.name for fire in huzhong().fires]
    assert scenario.between_km == huzhong().between_km


def test_a_matrix_that_disagrees_with_itself():
    uneven = FULL.replace("A,10,0,12", "A,10,0,99")
    (question,) = attempt(uneven, THREE).report.questions
    assert "“A” to “B” is 99 km, but the way back is 12 km" in question.text
    assert [
        read(uneven, THREE, answers={"mirror": a}).between(0, 1) for a in ("upper", "lower")
    ] == [99, 12]


def test_a_matrix_that_disagrees_with_the_fires():
    typed = with_fire(THREE, 0, distance_km=11.0)
    assert [question.topic for question in attempt(FULL, typed).report.questions] == ["station_row"]
    chosen = [
        read(FULL, typed, answers={"station_row": a}).fires[0].distance_km
        for a in ("matrix", "fires")
    ]
    assert chosen == [10, 11]


def test_strangers_and_absentees_are_reported():
    said = notes(FULL.replace("C", "D"), THREE)
    assert "skipped: “D”" in said
    assert "no row for “C”" in said


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("0,1\n1,0", "2 places"),
        (FULL.replace("A,10,0", "A,10,5"), "itself"),
        (FULL + ",7", "not square"),
        (",Station,A,B,C", "No table"),
    ],
)
def test_refusals(content, words):
    with pytest.raises(InputError, match=words):
        read(content, THREE)
