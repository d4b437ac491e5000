"""Does what a user does with a draft: pastes it into a case, and answers its questions."""

import json
from pathlib import Path

from ruamel.yaml import YAML

from tests.support import assure, results, write_yaml

HEAD = """assure: {format}
id: VALVE
title: The valve shuts
system: {{name: Valve, version: "2.0"}}
requirement: {{bound: 10%, confidence: 90%, failure: The valve does not shut in time}}
oracle: {{hidden_failure: 0}}
"""


def write_files(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content, encoding="utf-8")
    return list(files)


def printed(*arguments):
    done = assure("inspect", *arguments)
    assert done.exit_code == 0, done.output
    return done.stdout


def inspected(*arguments):
    return json.loads(printed(*arguments, "--json"))


def questions_of(*arguments):
    return [each["question"] for group in inspected(*arguments)["contents"] for each in group["questions"]]


def paste(*arguments, format=2):
    """Write a case with the draft exactly as the terminal shows it."""
    text = printed(*arguments)
    Path("case.yaml").write_text(HEAD.format(format=format) + text[text.index("\ncampaigns:\n") + 1 :], "utf-8")
    return Path("case.yaml")


def merged(first, second):
    if isinstance(first, dict):
        return first | {key: merged(first.get(key), value) for key, value in second.items()}
    return first + second if isinstance(first, list) else second


def answered(case, **answer):
    """Add these keys to the first campaign, and delete every question."""
    data = YAML(typ="safe", pure=True).load(case)
    campaigns = [{key: value for key, value in each.items() if "QUESTION" not in key} for each in data["campaigns"]]
    campaigns[0] = merged(campaigns[0], answer)
    return write_yaml(case, data | {"campaigns": campaigns})


def counts_of(case):
    evidence = results(case)["evidence"]
    return evidence["demands"], evidence["failures"]
