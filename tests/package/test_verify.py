import base64
import re
import shutil
import stat
import subprocess
import zipfile
from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from assure import __version__
from assure.common.errors import InputError
from assure.package.unpacking import unpacked
from tests.package.fixtures import (
    CASE,
    EVIDENCE,
    HTML,
    RECORD,
    RESULTS,
    edit_json,
    forged,
    replace,
    rewrite_manifests,
    unzipped,
    verified,
)
from tests.support import assure, counts, refusal, write_case

pytestmark = pytest.mark.xdist_group("package")


def test_an_intact_package_says_what_was_and_was_not_checked(package, bag):
    for path in (package, bag.parent):
        done = assure("verify", path)
        checked, unchecked = done.stdout.split("Not checked:")
        assert done.exit_code == 0
        assert all(words in checked for words in ("intact", "digests", "recomputed", "HTML", "PDF, byte for byte"))
        assert all(words in unchecked for words in ("--allowed-signers was not given", "TRIP-01: supported"))


def test_each_changed_missing_or_added_file_is_named(bag):
    for name in ("data/report/report.pdf", "bag-info.txt"):
        (bag / name).write_bytes((bag / name).read_bytes() + b" ")
    (bag / "data/project/notes.txt").unlink()
    for name in ("data/extra.txt", "README.txt"):
        (bag / name).touch()
    faults = verified(bag)["faults"]
    assert all(f"{name}: changed" in faults for name in ("data/report/report.pdf", "bag-info.txt"))
    assert all(words in faults for words in ("notes.txt: missing", "data/extra.txt: added", "README.txt: added"))


@pytest.mark.parametrize("name", ["bagit.txt", "manifest-sha256.txt", "tagmanifest-sha256.txt"])
def test_a_missing_tag_file_is_a_fault(bag, name):
    (bag / name).unlink()
    assert f"{name}: missing" in verified(bag)["faults"]


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        (EVIDENCE, "X,fail", "X,pass", "evidence.failures is 1, but recomputing gives 0"),
        (EVIDENCE, "X,fail", "X,fine", f"{EVIDENCE}:902"),
        ("data/project/notes.txt", "was", "was not", "references.R1.sha256"),
        (CASE, "bound: 0.01", "bound: 0.001", "verdict is supported, but recomputing gives insufficient"),
        (CASE, "title: The", "title: Our", f"{HTML}: does not say"),
        (CASE, "../notes.txt", "../../../bagit.txt", "outside the project root"),
        (RESULTS, '"demands": 901', '"demands": 902', "evidence.demands is 902"),
        (RESULTS, '"required": 662', '"required": 661', "models.classical.required is 661"),
        (RESULTS, '"failures": 1', '"failures": true', "evidence.failures is true"),
        (RESULTS, '"verdict"', '"verdict": "rejected", "verdict"', "cannot be read as results"),
        (RESULTS, '"findings"', '"ignored"', "findings is absent"),
        (HTML, "901", "9,010", f"{HTML}: does not say"),
        (HTML, "</body>", "<p>Approved.</p></body>", f"{HTML}: does not say"),
        ("data/VERIFY.txt", "assure verify", "echo", "VERIFY.txt: changed"),
        ("bagit.txt", "1.0", "junk", "bagit.txt: does not declare"),
        (RECORD, CASE, "../case.yaml", "names it as the case file"),
        (RECORD, '"a4"', "4", "package.json: missing or damaged"),
    ],
)
def test_an_edit_is_caught_though_the_manifests_were_rewritten(bag, name, old, new, words):
    replace(bag / name, old, new)
    assert words in forged(bag)["faults"]


def test_files_added_or_removed_with_the_manifests_rewritten(bag):
    (bag / "data/report/report.pdf").unlink()
    (bag / "data/templates").mkdir()
    (bag / "data/templates/report.html").write_text("{{ anything }}")
    faults = forged(bag)["faults"]
    assert "report.pdf: missing" in faults
    assert "templates/report.html: added" in faults


@pytest.mark.parametrize(("factor", "intact"), [(1 + 1e-10, True), (1 - 1e-8, False), (float("nan"), False)])
def test_real_numbers_are_compared_to_the_stated_accuracy(bag, factor, intact):
    edit_json(bag / RESULTS, lambda data: (beta := data["models"]["beta"]).update(doubt=beta["doubt"] * factor))
    assert ("models.beta.doubt" not in forged(bag)["faults"]) == verified(bag)["intact"] == intact


@pytest.mark.parametrize(("shift", "intact"), [(0.01, True), (5, False)])
def test_a_chart_may_differ_by_rounding_alone(bag, shift, intact):
    chart = re.search(r"svg\+xml;base64,([^\"]+)", (bag / HTML).read_text())[1]
    svg = base64.b64decode(chart).decode()
    moved = re.sub(r'(?<=d="M )[\d.]+', lambda x: f"{float(x[0]) + shift:.2f}", svg, count=1)
    assert moved != svg
    replace(bag / HTML, chart, base64.b64encode(moved.encode()).decode())
    assert forged(bag)["intact"] == intact


def test_another_version_is_checked_in_its_figures_but_not_its_words(bag):
    edit_json(bag / RECORD, lambda data: data.update(tool_version="0.0.1"))
    replace(bag / HTML, "901", "902")
    assert HTML in forged(bag)["faults"]
    replace(bag / HTML, f"assure {__version__}", "assure 0.0.1")
    edit_json(bag / RESULTS, lambda data: (data.update(newer=1), data["findings"][0].update(message="Older words")))
    found = forged(bag)
    assert (found["intact"], found["html_checked"]) == (True, False)
    assert "another version" in found["not_checked"]
    edit_json(bag / RESULTS, lambda data: data["models"]["classical"].update(confidence=0.9999))
    edit_json(bag / RESULTS, lambda data: data["models"]["beta"].clear())
    assert all(f"models.{name}.confidence" in forged(bag)["faults"] for name in ("classical", "beta"))


def test_a_newer_package_format_is_refused(bag):
    edit_json(bag / RECORD, lambda data: data.update(assure_package=2))
    assert "Upgrade assure" in refusal("verify", bag)


def test_overrides_are_packaged_but_never_run(tmp_path):
    (tmp_path / "style").mkdir()
    (tmp_path / "style/cover.html").write_text("<p>Submitted for {{ case.id }}</p>")
    (tmp_path / "style/masthead.html").write_text("<h1>Safety office</h1>")
    case = write_case(tmp_path, campaigns=counts(46049))
    assure("package", case, "-o", tmp_path / "a.zip", "--templates", tmp_path / "style", "--paper", "letter")
    bag = unzipped(tmp_path / "a.zip", tmp_path / "bag")
    (bag / "data/templates/cover.html").write_text("{{ 1 / 0 }}")
    found = forged(bag)
    assert (found["intact"], found["verdict"]) == (True, "insufficient")
    assert "HTML from cover.html, masthead.html:" in found["not_checked"]
    assert "intact, but its report is not fully checked" in assure("verify", bag).stdout
    assert "unsigned" in found["not_checked"]
    for old, new in [("Safety office", "Regulator"), ("46,049", "46,050")]:
        original = (bag / HTML).read_text()
        replace(bag / HTML, old, new)
        assert HTML in forged(bag)["faults"]
        (bag / HTML).write_text(original)


def test_signatures(bag, keys):
    def faults():
        return verified(bag, "--allowed-signers", keys / "allowed")["faults"]

    def sign(key, namespace):
        signature.unlink()
        command = ["ssh-keygen", "-Y", "sign", "-n", namespace, "-f", keys / key, bag / "tagmanifest-sha256.txt"]
        subprocess.run(command, check=True)

    signature = bag / "tagmanifest-sha256.txt.sig"
    assert "by supplier@example.com" in verified(bag, "--allowed-signers", keys / "allowed")["checked"]
    replace(bag / "bag-info.txt", "TRIP-01", "TRIP-02")
    rewrite_manifests(bag)
    assert "not a signature" in faults()
    for key, namespace, accepted in [("stranger", "assure", 0), ("supplier", "git", 0), ("supplier", "assure", 1)]:
        sign(key, namespace)
        assert (faults() == "") == accepted
    signature.unlink()
    assert "unsigned" in faults()


def link():
    entry = zipfile.ZipInfo("TRIP-01/data/link")
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return entry


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    ("entry", "method", "words"),
    [
        ("TRIP-01/../../escaped.txt", 0, "outside the package"),
        ("/escaped.txt", 0, "outside the package"),
        ("C:/escaped.txt", 0, "outside the package"),
        ("TRIP-01\\..\\escaped.txt", 0, "outside the package"),
        (link(), 0, "is a link"),
        (f"TRIP-01/{RESULTS}", 0, "duplicate"),
        ("TRIP-01/bagit.txt/below", 0, "duplicate"),
        ("TRIP-01/" + "a/" * 200 + "b", 0, "100 levels"),
        ("TRIP-01/data/b", zipfile.ZIP_BZIP2, "other than deflate"),
        ("OTHER/bagit.txt", 0, "exactly one"),
    ],
)
def test_unsafe_entries_are_refused(package, tmp_path, entry, method, words):
    with zipfile.ZipFile(shutil.copy(package, tmp_path), "a") as archive:
        archive.writestr(entry, "text", method)
    assert words in refusal("verify", tmp_path / package.name)


def test_inflation_past_the_limit_is_refused(package, tmp_path):
    with (
        zipfile.ZipFile(shutil.copy(package, tmp_path), "a", zipfile.ZIP_DEFLATED) as archive,
        archive.open("TRIP-01/data/zeros", "w") as stream,
    ):
        stream.writelines([bytes(1 << 20)] * 257)
    assert "inflates past the limit" in refusal("verify", tmp_path / package.name)


def test_a_file_beside_the_bag_in_the_zip_was_added(package, tmp_path):
    with zipfile.ZipFile(shutil.copy(package, tmp_path), "a") as archive:
        archive.writestr("report.html", "Supported")
    assert "report.html: added beside" in verified(tmp_path / package.name)["faults"]


def test_a_folder_cannot_point_outside_itself(bag, tmp_path):
    outside = shutil.copy(bag / "bagit.txt", tmp_path / "outside.txt")
    digest = (bag / "tagmanifest-sha256.txt").read_text().split("  bagit.txt")[0][-64:]
    with (bag / "manifest-sha256.txt").open("a") as manifest:
        manifest.write(f"{digest}  {outside}\n")
    assert f"{outside}: missing, or out of place" in verified(bag)["faults"]
    (bag / "data/link").symlink_to(outside)
    assert "is a link" in refusal("verify", bag)


def test_what_is_no_package_is_refused(package, tmp_path):
    (tmp_path / "cut.zip").write_bytes(package.read_bytes()[:5000])
    assert "cut off" in refusal("verify", tmp_path / "cut.zip")
    assert "cannot be read" in refusal("verify", tmp_path / "absent.zip")
    assert "is not a package" in refusal("verify", tmp_path)


@settings(max_examples=300)
@given(place=st.integers(-1400, 1400), flip=st.integers(1, 255))
@example(place=-57, flip=1)
def test_a_damaged_zip_never_passes_with_other_content(package, tmp_path, place, flip):
    damaged = bytearray(package.read_bytes())
    damaged[place] ^= flip
    (tmp_path / "damaged.zip").write_bytes(damaged)
    with suppress(InputError), unpacked(tmp_path / "damaged.zip") as files, zipfile.ZipFile(package) as original:
        assert files.faults() or all(files.read(name) == original.read(f"TRIP-01/{name}") for name in files.names)
