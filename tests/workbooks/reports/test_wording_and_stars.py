"""What a client reads in a report: its messages, and which passes are starred."""

import re

import openpyxl
import pytest

from rockspan.cells import FUNCTIONS
from rockspan_books.reports.plots import quantity
from rockspan_books.reports.wording import OF_THE_METHOD, in_words
from tests.workbooks.reports.test_reports import HEADER, columns, report, texts

# Sliding governs each, at 1.44, 2.16 and 2.87. It can be 1.66 times too high.
CHALK = f"{HEADER},method\n" + "".join(
    f"{span} m,{span},1,1.27,20.6,9,30,fazaeli\n" for span in (5, 7.5, 10)
)


@pytest.mark.parametrize("live", [False, True])
def test_messages_are_in_words_and_the_method_is_told_of_once(tmp_path, live):
    path, _ = report(tmp_path, CHALK + "Bad,10,1,1270,20.6,7,30,brady\n", target=1.4, live=live)
    book = openpyxl.load_workbook(path, data_only=True)
    short, fair, long, bad = (str(m or "").strip() for m in columns(book["Results"])["message"])
    assert short.startswith("The factor against sliding is 1.44, and may be under 1")
    assert "JOINTED_ROOF" not in short
    assert fair == "The formula can overestimate, so the true factor could be under the target."
    assert long == ""
    assert "1270 MPa" in bad
    summary = texts(book["Summary"])
    assert summary.count(OF_THE_METHOD[0]) == 1
    assert [word for word in summary if word in ("PASS", "PASS*")] == ["PASS*", "PASS*", "PASS"]
    (star,) = (text for text in summary if str(text).startswith("Marked PASS*"))
    assert ": 2. " in star and "In 1 of them" in star


def test_a_pillar_that_is_checked_in_shear_alone_is_starred(tmp_path):
    table = "case,span,length,t,unit_weight,k0,cohesion,friction,overburden\n"
    table += "Thin,30,80,2,27,1,1.5,40,0\nThick,30,80,15,27,1,1.5,40,2\n"
    path, _ = report(tmp_path, table, ["crown_pillar"])
    summary = texts(openpyxl.load_workbook(path)["Summary"])
    assert any(str(text).startswith("Marked PASS*: 1. A mode of failure") for text in summary)


@pytest.mark.parametrize("live", [False, True])
def test_a_pass_that_relies_on_a_load_is_starred_beside_its_verdict(tmp_path, live):
    table = "case,span,length,t,unit_weight,k0,cohesion,friction,overburden,water_height,ucs\n"
    table += "Clamped,10,30,6,27,1.5,0,35,30,0,40\nSound,10,30,6,27,1.5,1,35,30,4,40\n"
    path, _ = report(tmp_path, table, ["crown_pillar"], target=1.2, live=live)
    book = openpyxl.load_workbook(path, data_only=True)
    results = columns(book["Results"])
    clamped, sound = results["message"]
    # Perimeter × t × k0 × (γ t / 2) × tan φ, over area × γ t: 0.8402.
    assert "a load that may be absent: without it the factor is 0.84." in clamped
    assert "absent" not in str(sound)
    assert "PASS*" in texts(book["Summary"])
    assert list(results).index("message") == list(results).index("status") + 1


def test_no_note_keeps_a_name_from_the_code():
    notes = {note.text for function in FUNCTIONS.values() for note in function.notes}
    assert set(OF_THE_METHOD) <= notes
    for function in FUNCTIONS.values():
        given = [re.sub(r"\{[^}]*\}", "", note.text) for note in function.notes]
        worded = " ".join(in_words(function, given, [False] * len(given)))
        assert not re.findall(r"\b(?:[a-z][a-z0-9]*_[a-z]\w*|fs)\b", worded), function.name


def test_every_chart_is_named_for_a_quantity():
    charted = (f for f in FUNCTIONS.values() if f.chart and len(f.chart.y) > 1)
    names = {quantity([f.all_outputs[name] for name in f.chart.y]) for f in charted}
    assert names == {
        *("Factor of safety", "Span", "Thickness", "Pressure", "Energy", "Stress"),
        *("Depth", "Volume", "Strength", "Spacing and length"),
    }


def test_a_summary_shows_no_error_and_no_name_from_the_code(tmp_path):
    table = f"{HEADER},net_pressure,dip\nLifted,9,0.4,2,24,8,24,-0.02,0\n"
    table += "Steep,20,0.7,15,27,140,35,0,60\n"
    path, _ = report(tmp_path, table, ["voussoir", "voussoir_max_span"])
    summary = [str(text) for text in texts(openpyxl.load_workbook(path)["Summary"])]
    assert "PASS*" in summary and "buckling limit: 1" in summary
    assert not [text for text in summary if "#N/A" in text or "mode: none" in text]
