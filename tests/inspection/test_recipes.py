"""Each recipe is run on its own sample, and the docs' tables are those of the data."""

import json

import pytest

from assure.evidence.readers import ctrf, delimited, jsonl, junit, nunit, robot, tap, trx
from assure.inspection.catalogue import blind_spots, recipes
from tests.inspection.doc_tables import PAGE, with_current_tables
from tests.inspection.support import answered, counts_of, inspected, paste, printed, questions_of, write_files
from tests.support import refusal, results

each_recipe = pytest.mark.parametrize("recipe", recipes().values(), ids=recipes())


@each_recipe
@pytest.mark.parametrize("format", [1, 2])
def test_the_draft_gives_the_right_counts_of_the_sample(recipe, format):
    case = paste(*write_files(recipe.sample.files), format=format)
    if recipe.sample.answer:
        assert "is still open" in refusal("check", case)
    found = results(answered(case, **recipe.sample.answer))
    counts = {key: found["evidence"][key] for key in ("demands", "failures", "skipped", "left_out")}
    assert counts == {"skipped": 0, "left_out": 0} | recipe.sample.counts
    assert not {"unread-column", "ignored-failures"} & {finding["code"] for finding in found["findings"]}


@each_recipe
def test_the_sample_is_recognised_and_what_the_tool_hides_is_printed(recipe):
    names = write_files(recipe.sample.files)
    [group] = inspected(*names)["contents"]
    assert (group["recipe"]["tool"], group["recipe"]["output"]) == (recipe.tool, recipe.output)
    text = " ".join(printed(*names).split())
    assert recipe.written_from in text
    assert "exit_status_files" in text
    assert recipe.blind_spots
    assert all(spot.hides in text and spot.safe in text for spot in recipe.blind_spots)


@each_recipe
def test_a_recipe_leaves_independence_and_limits_to_the_user(recipe):
    keys = "\n".join(line.partition("#")[0] for line in recipe.campaign.splitlines())
    assert not any(word in keys for word in ("repeats", "at_most", "at_least", "justification"))
    assert "*" not in keys.partition("ignore:")[2]


def test_a_column_that_the_recipe_does_not_know_is_a_question():
    [(name, text)] = recipes()["inspect-ai"].sample.files.items()
    log = json.loads(text)
    log["samples"][0]["fallbacks"] = ["another model"]
    write_files({name: json.dumps(log)})
    assert questions_of(name) == ["What does the column \"fallbacks\" mean? It holds 'another model'."]
    assert "fallbacks" in refusal("check", answered(paste(name)))


def test_a_question_about_several_providers_is_asked_only_if_there_are_several():
    [(name, text)] = recipes()["promptfoo"].sample.files.items()
    assert questions_of(*write_files({name: text})) == []
    [question] = questions_of(*write_files({name: text.replace('"echo"', '"other"', 1)}))
    assert "several providers" in question and "'other'" in question


def test_a_recipe_for_a_document_serves_its_records_as_json_lines_too():
    [text] = recipes()["promptfoo"].sample.files.values()
    lines = "".join(json.dumps(row) + "\n" for row in json.loads(text)["results"]["results"])
    evidence = results(paste(*write_files({"results.jsonl": lines})))["evidence"]
    assert (evidence["demands"], evidence["failures"]) == (3, 2)


def test_predictions_are_known_by_other_headings_but_not_by_ambiguous_ones():
    case = paste(*write_files({"a.csv": "id,Ground Truth,Predicted\n1,a,a\n2,a,b\n"}))
    assert results(answered(case))["evidence"]["failures"] == 1
    [group] = inspected(*write_files({"b.csv": "id,label,target,prediction\n1,a,b,a\n"}))["contents"]
    assert group["recipe"] is None


def test_a_failed_step_of_a_lava_job_is_not_left_out_in_silence():
    [(name, text)] = recipes()["lava"].sample.files.items()
    write_files({name: text.replace("7,lava,pass,None", "7,lava,fail,None")})
    assert "justification" in refusal("check", answered(paste(name), columns={"ignore": ["measurement"]}))
    # The recipe's comment gives this way to count it.
    write_files({name: text.replace("7,lava,pass,None", "7,lava,fail,None").replace("valve,fail", "valve,pass")})
    case = paste(name)
    case.write_text(case.read_text().replace("only: {suite: {not: lava}}", "one_demand_per: file"))
    answer = {"columns": {"ignore": ["measurement", "suite"]}, "repeats": "independent"}
    assert counts_of(answered(case, **answer)) == (1, 1)


def test_a_log_that_must_be_converted_says_how():
    assert "inspect log convert" in refusal("inspect", *write_files({"run.eval": "PK"}))


def test_every_blind_spot_belongs_to_a_format_that_is_read():
    names = {reader.NAME for reader in (ctrf, delimited, jsonl, junit, nunit, robot, tap, trx)}
    assert all(spot.formats and set(spot.formats) <= names for spot in blind_spots())


def test_the_tables_in_the_docs_are_current():
    page = PAGE.read_text()
    assert page == with_current_tables(page), "Run: python -m tests.inspection.doc_tables"
