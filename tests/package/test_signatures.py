import os
import subprocess
import sys

import pytest

from assure.common.errors import InputError
from assure.package import signing
from tests.package.fixtures import replace, rewrite_manifests, verified
from tests.support import REPOSITORY, assure, refusal

pytestmark = pytest.mark.xdist_group("package")
SIGNATURE, SIGNED = "tagmanifest-sha256.txt.sig", "tagmanifest-sha256.txt"


@pytest.fixture
def signer_by(bag, keys, tmp_path):
    def signer_by(listing, encoding="utf-8"):
        public = {name: (keys / f"{name}.pub").read_text().strip() for name in ("supplier", "stranger")}
        (tmp_path / "signers").write_bytes(listing.format(**public).encode(encoding))
        signers = signing.read_signers(tmp_path / "signers")
        return signing.signer_of((bag / SIGNED).read_bytes(), bag / SIGNATURE, signers)

    return signer_by


def test_only_a_listed_key_in_our_namespace_signs_a_package(bag, keys):
    def faults():
        return verified(bag, "--allowed-signers", keys / "allowed")["faults"]

    def sign(key, namespace):
        (bag / SIGNATURE).unlink()
        subprocess.run(["ssh-keygen", "-Y", "sign", "-n", namespace, "-f", keys / key, bag / SIGNED], check=True)

    assert "by supplier@example.com" in verified(bag, "--allowed-signers", keys / "allowed")["checked"]
    replace(bag / "bag-info.txt", "TRIP-01", "TRIP-02")
    rewrite_manifests(bag)
    assert all(words in faults() for words in ("not a signature", "ssh-keygen says", "incorrect signature"))
    for key, namespace, reason in [("stranger", "assure", "No principal matched"), ("supplier", "git", "namespace")]:
        sign(key, namespace)
        assert reason in faults()
    sign("supplier", "assure")
    assert faults() == ""
    (bag / SIGNATURE).write_text("Signed, the supplier")
    assert "parse signature" in faults()
    (bag / SIGNATURE).unlink()
    assert "unsigned" in faults()


@pytest.mark.parametrize(
    "listing",
    [
        'commits namespaces="git" {supplier}\nsupplier namespaces="assure" {supplier}\n',
        'supplier valid-before="20200101" {supplier}\nsupplier {supplier}\n',
        "# Suppliers\n\nother {stranger}\n!other,supplier {supplier}",
        "other colour=blue {stranger}\nsupplier {supplier}\n",
    ],
)
def test_any_line_may_allow_the_key(signer_by, listing):
    assert signer_by(listing) == "supplier"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_list_saved_on_windows(signer_by, encoding):
    assert signer_by("supplier {supplier}\r\n", encoding) == "supplier"


def test_the_reason_names_the_line_that_holds_the_key(signer_by):
    with pytest.raises(signing.BadSignature, match=r"signers:2: key .*permit"):
        signer_by('other {stranger}\nsupplier namespaces="git" {supplier}\n')


@pytest.mark.parametrize(
    ("option", "period"),
    [('valid-before="20200101"', "before 2020-01-01"), ('valid-after="29990101120000Z"', "after 2999-01-01")],
)
def test_a_key_that_is_out_of_date_names_its_line_and_its_dates(signer_by, option, period):
    with pytest.raises(signing.OutOfDate, match=f"by supplier, but .*signers:2 .* only {period}"):
        signer_by(f"other {{stranger}}\nsupplier {option} {{supplier}}\n")
    with pytest.raises(signing.BadSignature):
        signer_by(f"other {option} {{stranger}}\n")


def test_an_expired_key_leaves_the_signature_unconfirmed_and_the_files_intact(bag, keys, tmp_path):
    (tmp_path / "signers").write_text(f'supplier valid-before="20200101" {(keys / "supplier.pub").read_text()}')
    flags = ["--allowed-signers", tmp_path / "signers"]
    done = assure("verify", bag, *flags)
    assert done.exit_code == 1
    assert all(words in done.stdout for words in ("SIGNATURE NOT CONFIRMED", "files are intact", "--at"))
    assert "by supplier, as of 2019-12-31" in verified(bag, *flags, "--at", "2019-12-31")["checked"]
    assert verified(bag, *flags, "--at", "2020-01-02")["state"] == "unconfirmed"
    assert "--allowed-signers" in refusal("verify", bag, "--at", "2019-12-31")
    replace(bag / "bag-info.txt", "TRIP-01", "TRIP-02")
    rewrite_manifests(bag)
    assert verified(bag, *flags)["state"] == "not-intact"


def test_a_passphrase_is_asked_for_on_the_terminal_though_there_is_a_display(tmp_path):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-a", "1", "-N", "secret", "-f", tmp_path / "key"], check=True)
    script = "import os, sys; os.login_tty(0); from assure.package.signing import sign; print(sign(sys.argv[1], b'a'))"
    variables = {"PATH": os.environ["PATH"], "DISPLAY": "none", "SSH_ASKPASS": str(tmp_path / "absent")}
    ours, theirs = os.openpty()
    command = [sys.executable, "-c", script, tmp_path / "key"]
    with subprocess.Popen(command, stdin=theirs, env=variables, cwd=REPOSITORY) as signer, open(ours, "r+b", 0) as tty:
        os.close(theirs)
        assert b"Enter passphrase" in tty.read(1000)
        tty.write(b"secret\n")
        assert signer.wait(60) == 0


@pytest.mark.parametrize(
    ("listing", "words"),
    [
        ("", "lists no signer"),
        ("{supplier}\n", "lists no signer"),
        ("other {stranger}\n{supplier}\n", "signers:2: invalid key"),
        ("supplier colour=blue {supplier}\n", "signers:1: bad options"),
    ],
)
def test_a_list_that_cannot_be_read_is_bad_input(signer_by, listing, words):
    with pytest.raises(InputError, match=words):
        signer_by(listing)


def test_a_key_in_place_of_the_list_is_exit_status_2(package, keys):
    for name in ("supplier", "supplier.pub"):
        assert "lists no signer" in refusal("verify", package, "--allowed-signers", keys / name)
