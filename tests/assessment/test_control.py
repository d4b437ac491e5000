"""The content digest, and the approvals that rest on it."""

import hashlib

import pytest

from assure import api
from tests.support import assure, findings, refusal, results

CASE = """\
assure: 1
id: TRIP-01
title: Trip für θ
system: {name: Trip, version: 1.10, description: "![Rig](rig.png)"}
requirement: {bound: 1e-4, confidence: 99%, source: }
oracle: {hidden_failure: 0}
campaigns:
  - {id: rig, version: 1.10, files: "*.csv"}
references:
  - {id: R1, title: Plan, file: plan.txt}
"""
FILES = {"plan.txt": b"A plan.", "rig.png": b"A drawing.", "tests.csv": b"outcome\npass\n"}
# Written out from the definition in docs/report.md. Users' approvals hold such digests, so this must never change.
CANONICAL = (
    '{"document":{"assure":"1","campaigns":[{"files":"*.csv","id":"rig","version":"1.10"}],"document":{},'
    '"id":"TRIP-01","oracle":{"hidden_failure":"0"},"references":[{"file":"plan.txt","id":"R1","title":"Plan"}],'
    '"requirement":{"bound":"1e-4","confidence":"99%","source":null},'
    '"system":{"description":"![Rig](rig.png)","name":"Trip","version":"1.10"},"title":"Trip f\\u00fcr \\u03b8"},'
    '"files":[' + ",".join(f'["{name}","{hashlib.sha256(data).hexdigest()}"]' for name, data in FILES.items()) + "]}"
)
DIGEST = "29b9be0b9a803fe432d811afd6b651859e9288374051434d452210102ead8873"


def written(folder, text=CASE, files=(), name="case.yaml"):
    for file, content in (FILES | dict(files)).items():
        (folder / file).write_bytes(content)
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / name


def digest_of(*arguments, **options):
    return api.assess(written(*arguments, **options)).results["content_digest"]


def approved(*digests):
    rows = "".join(f"    - {{role: Assessor, date: 2 March 2026, digest: {digest}}}\n" for digest in digests)
    return f"{CASE}document:\n  approvals:\n{rows}"


def test_the_digest_never_changes(tmp_path):
    assert digest_of(tmp_path) == hashlib.sha256(CANONICAL.encode()).hexdigest() == DIGEST


@pytest.mark.parametrize(
    "text",
    [
        approved(DIGEST, "", "0123"),
        f"# A comment.\n\n{CASE}document:  # Another.\n",
        CASE.replace("oracle: {hidden_failure: 0}\n", "") + "oracle:\n     'hidden_failure':   \"0\"\n",
        CASE.replace("title: Trip für θ", "title: >\n  Trip\n  fu\u0308r θ"),
        CASE.replace("title: Trip für θ", "title: |\n  Trip\n\n    für\xa0θ"),
        CASE.replace("version: 1.10,", "version: &v 1.10,", 1).replace("rig, version: 1.10", "rig, version: *v"),
        CASE.replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_approvals_comments_layout_and_the_files_name_are_not_content(tmp_path, text):
    assert digest_of(tmp_path, text, name="renamed.yml") == DIGEST


@pytest.mark.parametrize(
    ("text", "files"),
    [
        (CASE.replace("1e-4", "0.0001"), {}),
        (CASE + "document: {revision: B}\n", {}),
        (CASE + "document: {history: [{revision: A, change: First issue}]}\n", {}),
        (CASE, {"plan.txt": b"Another plan."}),
        (CASE, {"rig.png": b"Another drawing."}),
        (CASE, {"tests.csv": b"outcome\nfail\n"}),
        (CASE, {"more.csv": b"outcome\npass\npass\n"}),
    ],
)
def test_anything_else_is_content(tmp_path, text, files):
    assert digest_of(tmp_path, text, files) != DIGEST


def test_the_profile_is_content(tmp_path):
    profile = "assure: 1\nstart: {{a: 1}}\ndescription: {}\n"
    text = CASE + "profile: profile.yaml\n"
    assert len({digest_of(tmp_path, text, {"profile.yaml": profile.format(word).encode()}) for word in "ab"}) == 2


def test_an_approval_is_current_lapsed_or_still_to_sign(tmp_path):
    wrapped = f"SHA256:{DIGEST[:32].upper()} {DIGEST[32:]}"
    found = results(written(tmp_path, approved(DIGEST, wrapped, "0" * 64, DIGEST[:12], "")))
    assert [each["standing"] for each in found["approvals"]] == ["current", "current", "lapsed", "lapsed", "unsigned"]
    assert found["approvals"][0]["date"] == "2026-03-02"
    assert [each["severity"] for each in found["findings"] if each["code"] == "approval-lapsed"] == ["warning"] * 2


def test_check_prints_the_digest_only_where_there_are_approvals(tmp_path):
    assert DIGEST not in assure("check", written(tmp_path)).stdout
    printed = assure("check", written(tmp_path, approved(""))).stdout
    assert DIGEST in printed
    assert "approval-lapsed" not in printed


def test_an_approval_needs_a_role(tmp_path):
    assert "approvals[0].role: missing" in refusal("check", written(tmp_path, CASE + "document: {approvals: [{}]}"))


@pytest.mark.parametrize("others", [0, 12])
def test_an_approval_that_lapsed_through_line_ends_says_so(tmp_path, others):
    files = {f"more-{number}.csv": b"outcome\n" + b"pass\n" * (number + 2) for number in range(others)}
    files |= {"plan.txt": b"A\nplan.\n" if others else b"A\r\nplan.\r\n", "tests.csv": FILES["tests.csv"]}
    case = approved(digest_of(tmp_path, CASE, files))
    on_windows = {name: data.replace(b"\r", b"").replace(b"\n", b"\r\n") for name, data in files.items()}
    assert "only because the line ends" in findings(written(tmp_path, case, on_windows))["approval-lapsed"]
    edited = on_windows | {"plan.txt": b"No\r\nplan.\r\n"}
    assert "line ends" not in findings(written(tmp_path, case, edited))["approval-lapsed"]


@pytest.mark.parametrize(("first", "noted"), [("2026-03-03", True), ("2026-03-02", False)])
def test_an_approval_dated_before_the_first_revision(tmp_path, first, noted):
    history = f"  history: [{{revision: B, date: 2026-05-01}}, {{revision: A, date: {first}}}]\n"
    assert ("approval-early" in findings(written(tmp_path, approved("") + history))) == noted
