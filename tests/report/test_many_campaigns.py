"""Many campaigns are summed, and the sums hide no failure."""

import pytest

from assure.report.views.campaigns import campaigns
from assure.report.views.ledger import ledger
from tests.report.reading import quick_html, section, subject


def nights(count, **changes):
    """Campaigns of 100 clean demands, with changes by id."""
    plain = {"version": "2.0", "demands": 100, "failures": 0}
    return [{"id": f"n{number}", **plain, **changes.get(f"n{number}", {})} for number in range(count)]


def rows(view):
    lines = [(entry.id, entry.run, *entry.deductions) for entry in ledger(view).entries]
    return [(name, *((line.size, line.failures) for line in rest)) for name, *rest in lines]


@pytest.mark.parametrize(
    ("count", "full", "expected"), [(20, False, 20), (21, False, 1), (100, True, 100), (101, True, 1)]
)
def test_campaigns_are_summed_past_a_limit(tmp_path, count, full, expected):
    assert len(rows(subject(tmp_path, full, campaigns=nights(count)))) == expected


def test_only_campaigns_that_are_treated_alike_share_a_row(tmp_path):
    changes = {"n3": {"failures": 2}, "n4": {"version": "1.0"}, "n5": {"version": "1.1"}}
    changes |= {"n6": {"version": "1.1", "failures": 1}, "n7": {"selection": "directed"}}
    view = subject(tmp_path, campaigns=nights(30, **changes))
    assert rows(view) == [
        ("25 campaigns from n0 to n29", ("2,500", "0")),
        ("n3", ("100", "2")),
        ("2 campaigns from n4 to n5", ("200", "0"), ("−200", "0")),
        ("n6", ("100", "1"), ("−100", "−1")),
        ("n7", ("100", "0"), ("−100", "0")),
    ]
    assert ledger(view).entries[2].run.label == "run on 2 versions"
    assert (ledger(view).total.size, ledger(view).total.failures) == ("2,600", "2")


def test_where_many_campaigns_failed_each_is_named_with_its_failures(tmp_path):
    changes = {f"n{number}": {"failures": number} for number in range(1, 25)}
    changes["n2"] |= {"false_alarms": [{"test": "T9", "justification": "The probe slipped."}]}
    text = section(quick_html(tmp_path, campaigns=nights(30, **changes)), "evidence")
    assert "24 campaigns from n1 to n24, run on version 2.0 2,400 300 False alarms 0 −1" in text
    assert ", ".join(f"n{number} ({number})" for number in range(1, 25)) in text
    assert "Campaign n2 False alarm Why the oracle, not the system, was wrong T9 The probe slipped." in text


def test_files_are_summed_and_every_failed_test_is_named(tmp_path):
    for number in range(50):
        (tmp_path / f"{number}.csv").write_text(
            f"test,outcome\nA{number},pass\nB{number},{['pass', 'fail'][number % 2]}\n"
        )
    listed = [{"id": f"n{number}", "version": "2.0", "files": [f"{number}.csv"]} for number in range(50)]
    clean, how_read, failed, *each = campaigns(subject(tmp_path, campaigns=listed))
    assert how_read.reading and {view.read_like for view in each} == {"25 campaigns from n0 to n48"}
    assert [(view.files[0].file.name, view.files[0].figures[1:3]) for view in (clean, failed)] == [
        ("25 files, from 0.csv to 48.csv", ["50", "0"]),
        ("25 files, from 1.csv to 49.csv", ["50", "25"]),
    ]
    assert [(view.id, view.failed_tests) for view in each] == [(f"n{n}", [f"B{n}"]) for n in range(1, 50, 2)]


def test_the_authors_words_are_all_printed_and_shared_ones_once(tmp_path):
    changes = {f"n{number}": {"description": "Nightly.", "dates": f"Day {number}"} for number in range(25)}
    changes["n9"] = {"description": "In the cold.", "rig": "Chamber"}
    text = section(quick_html(tmp_path, campaigns=nights(25, **changes)), "evidence")
    assert text.endswith("24 campaigns from n0 to n24 Nightly. Campaign n9 Rig: Chamber In the cold.")
