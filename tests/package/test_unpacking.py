"""A package as it arrives: through other zip tools and file managers, or unsafe to open."""

import shutil
import stat
import subprocess
import unicodedata
import zipfile
from contextlib import suppress

import bagit
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from assure.common.errors import InputError
from assure.package.unpacking import unpacked
from tests.package.fixtures import EVIDENCE, RECORD, RESULTS, replace, rewrite_manifests, verified
from tests.support import assure, refusal

pytestmark = pytest.mark.xdist_group("package")
DECOMPOSED = unicodedata.normalize("NFD", EVIDENCE)


def rezipped(package, target, rename):
    with zipfile.ZipFile(package) as original, zipfile.ZipFile(target, "w") as archive:
        for name in original.namelist():
            archive.writestr(rename(name), original.read(name))
    return target


def with_name_as(encoding, package, target):
    """The accented name in these bytes, without the flag for UTF-8. zipfile cannot write that."""
    spelt = "día".encode(encoding)
    stand_in = "#" * len(spelt)
    content = rezipped(package, target, lambda name: name.replace("día", stand_in)).read_bytes()
    target.write_bytes(content.replace(f"results/{stand_in}".encode(), b"results/" + spelt))
    return target


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_an_unflagged_name_is_utf_8_if_it_can_be(package, tmp_path, encoding):
    assert verified(with_name_as(encoding, package, tmp_path / "a.zip"))["faults"] == ""


@pytest.mark.skipif(not shutil.which("zip"), reason="needs Info-ZIP")
def test_a_package_zipped_again_from_inside_or_outside(bag, tmp_path):
    for name, folder in [("outside.zip", bag.parent), ("inside.zip", bag)]:
        subprocess.run(["zip", "-qr", tmp_path / name, "."], cwd=folder, check=True)
        assert verified(tmp_path / name)["faults"] == ""


@pytest.mark.parametrize(
    "rename",
    [lambda name: unicodedata.normalize("NFD", name), lambda name: name.replace("/", "\\"), "./{}".format],
    ids=["macOS", "PowerShell", "tar"],
)
def test_names_as_other_tools_write_them(package, tmp_path, rename):
    assert verified(rezipped(package, tmp_path / "a.zip", rename))["faults"] == ""


def test_a_respelt_name_is_the_same_file_and_the_folder_stays_as_it_is(bag):
    (bag / EVIDENCE).rename(bag / DECOMPOSED)
    assert verified(bag)["faults"] == ""
    assert [path.name for path in (bag / EVIDENCE).parent.iterdir()] == [DECOMPOSED.rpartition("/")[2]]
    replace(bag / DECOMPOSED, "X,fail", "X,pass")
    assert f"{EVIDENCE}: changed" in verified(bag)["faults"]


def test_a_second_file_cannot_hide_behind_the_other_spelling(bag):
    (bag / DECOMPOSED).write_bytes((bag / EVIDENCE).read_bytes())
    assert f"{DECOMPOSED}: added" in verified(bag)["faults"]


def test_litter_is_named_and_the_macos_folder_is_passed_over(package, tmp_path):
    litter = ["TRIP-01/.DS_Store", "TRIP-01/data/report/Thumbs.db", "TRIP-01/data/._VERIFY.txt", ".DS_Store"]
    with zipfile.ZipFile(shutil.copy(package, tmp_path), "a") as archive:
        for name in [*litter, "__MACOSX/TRIP-01/._bagit.txt"]:
            archive.writestr(name, "\0")
        archive.extractall(tmp_path / "folder")
    assert verified(tmp_path / "folder")["faults"] == ""
    done = assure("verify", tmp_path / package.name, "--strict")
    assert (done.exit_code, done.stdout.count("a file manager's litter")) == (0, len(litter))
    assert "data/report/Thumbs.db: a file manager's litter" in done.stdout
    assert "__MACOSX" not in done.stdout


def test_litter_is_never_evidence_unless_it_was_packaged(bag):
    litter = bag / "data/project/results/Thumbs.db"
    litter.write_text("test,result\nU1,pass\n")
    with unpacked(bag) as files:
        assert list(files.folder.rglob("Thumbs.db")) == []
    rewrite_manifests(bag)
    litter.write_text("test,result\nU2,pass\n")
    assert "Thumbs.db: changed" in verified(bag)["faults"]


def test_deflate64_is_refused_with_a_way_on(package, tmp_path):
    with zipfile.ZipFile(shutil.copy(package, tmp_path), "a") as archive:
        archive.writestr("TRIP-01/data/large", "")
        archive.getinfo("TRIP-01/data/large").compress_type = 9
    message = refusal("verify", tmp_path / package.name)
    assert all(words in message for words in ("Deflate64", "unzip it and verify the folder"))


@pytest.mark.parametrize("algorithm", ["sha256", "sha512"])
def test_another_bag_is_not_an_assure_package(tmp_path, algorithm):
    (tmp_path / "package.json").write_text('{"name": "a library for Node"}')
    bagit.make_bag(str(tmp_path), checksums=[algorithm])
    assert "not an assure package" in refusal("verify", tmp_path)


def test_a_package_without_its_record_is_damaged_and_not_foreign(bag):
    (bag / RECORD).unlink()
    assert f"{RECORD}: missing" in verified(bag)["faults"]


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
