import json
import re
import shutil
import subprocess

import pytest
from ruamel.yaml import YAML

from tests.diff.helpers import compared, messages, requirement
from tests.package.fixtures import replace
from tests.support import REPOSITORY, assure, counts, git, refusal, write_case
from tests.test_docs import ENVIRONMENT

OTHER = {"id": "PUMP", "title": "The pump starts", "system": {"name": "Pump", "version": "7"}}


def commit():
    git("add", "--all")
    git("commit", "-m", "Next")


def outcomes(*paths):
    done = assure("diff", *paths, "--against", "HEAD", "--json")
    found = {each["path"]: each["outcome"] for each in json.loads(done.stdout)}
    assert done.exit_code == ("weaker" in found.values()), done.stderr
    return found


@pytest.fixture
def repository(tmp_path, monkeypatch):
    (tmp_path / "a.csv").write_text("test,result\n" + "".join(f"T{i},pass\n" for i in range(200)) + "X,fail\n")
    campaigns = [{"id": "rig", "files": ["../*.csv"]}]
    write_case(tmp_path / "safety", campaigns=campaigns, **requirement("0.1"))
    monkeypatch.chdir(tmp_path)
    for command in (["init"], ["add", "."], ["commit", "-m", "First"]):
        git(*command)
    monkeypatch.chdir(tmp_path / "safety")
    return tmp_path


def test_a_revision_is_read_with_its_own_evidence_and_the_work_tree_is_left_alone(repository):
    assert compared("case.yaml", "--against", "HEAD")["outcome"] == "same"
    replace(repository / "a.csv", "X,fail", "X,pass")
    git("commit", "-am", "Second")
    replace(repository / "a.csv", "T1,pass", "T1,fail")
    git("add", "..")
    before = {path: path.read_bytes() for path in repository.rglob("*") if path.is_file()}
    done = assure("diff", "case.yaml", "--against", "HEAD~1")
    assert done.exit_code == 1
    assert "1 failure vanished from campaign rig: X." in done.stdout
    assert not compared("case.yaml", "--against", "HEAD")["weaker"]
    assert {path: path.read_bytes() for path in repository.rglob("*") if path.is_file()} == before


def test_result_files_that_outlive_a_repair(repository):
    replace(repository / "safety/case.yaml", "2.0", "2.1")
    assert compared("case.yaml", "--against", "HEAD")["codes"] == {"stale-evidence"}


def test_revisions_that_cannot_be_compared(repository, tmp_path_factory):
    assert "git cannot read 'nowhere'" in refusal("diff", "case.yaml", "--against", "nowhere")
    assert "git cannot read" in refusal("diff", "case.yaml", "--against=--empty")
    assert "there is no case here, and none in 'HEAD'" in refusal("diff", "csae.yaml", "--against", "HEAD")
    outside = write_case(tmp_path_factory.mktemp("plain"))
    assert "not in a git work tree" in refusal("diff", outside, "--against", "HEAD")
    assert "Give OLD and NEW" in refusal("diff", "case.yaml")
    replace(repository / "a.csv", "X,fail", "X,unsure")
    git("commit", "-am", "Broken")
    replace(repository / "a.csv", "X,unsure", "X,fail")
    assert refusal("diff", "case.yaml", "--against", "HEAD").startswith("HEAD:a.csv:202: ")


@pytest.mark.parametrize("sections", [OTHER, {}], ids=["unlike", "a copy"])
def test_a_case_that_is_not_in_the_revision_is_new_whatever_its_verdict(repository, sections):
    case = write_case(repository / "more", **sections)
    found = compared(case, "--against", "HEAD")
    assert (found["outcome"], found["old"], found["new"]["verdict"]) == ("new", None, "insufficient")
    assert ("same id as safety/case.yaml" in messages(found)) == (not sections)
    assert ": new\n" in assure("diff", case, "--against", "HEAD").stdout
    assert "| Verdict | – | insufficient |" in assure("diff", case, "--against", "HEAD", "--format", "markdown").stdout


def test_a_moved_case_is_followed_from_either_path(repository):
    (repository / "trip").mkdir()
    (repository / "safety/case.yaml").rename(repository / "trip/claim.yml")
    (repository / "a.csv").rename(repository / "b.csv")
    for path in ("../trip/claim.yml", "case.yaml"):
        found = compared(path, "--against", "HEAD")
        assert found["outcome"] == "changed"
        assert "moved from safety/case.yaml to trip/claim.yml" in messages(found)


@pytest.mark.parametrize("disguise", [{}, {"id": "X"}, {"id": "X", "title": "Y"}, OTHER | {"id": "TRIP-01"}])
def test_a_move_hides_no_weakening(repository, disguise):
    (repository / "safety/case.yaml").unlink()
    case = write_case(repository / "trip", campaigns=counts(900), **requirement("0.2"), **disguise)
    assert "requirement-relaxed" in compared(case, "--against", "HEAD")["codes"]


def test_an_intact_copy_elsewhere_does_not_make_the_case_new(repository):
    shutil.copy("case.yaml", "parked.yaml")
    write_case(repository / "safety", id="X", campaigns=counts(900), **requirement("0.2"))
    assert "requirement-relaxed" in compared("case.yaml", "--against", "HEAD")["codes"]


def test_cases_that_change_places(repository):
    write_case(repository / "safety", "pump.yaml", **OTHER)
    commit()
    for source, target in [("case.yaml", "held"), ("pump.yaml", "case.yaml"), ("held", "pump.yaml")]:
        shutil.move(source, target)
    assert outcomes(".") == {"safety/case.yaml": "changed", "safety/pump.yaml": "changed"}
    (repository / "safety/pump.yaml").unlink()
    assert compared("case.yaml", "--against", "HEAD")["codes"] == {"case-removed"}


def test_a_removed_case_is_weaker_and_no_other_takes_the_blame(repository, monkeypatch):
    monkeypatch.chdir(repository)
    shutil.rmtree("safety")
    case = write_case(repository / "pump", **OTHER)
    found = compared("safety/case.yaml", "--against", "HEAD")
    assert (found["codes"], found["old"]["id"], found["new"]) == ({"case-removed"}, "TRIP-01", None)
    assert "was removed: safety/case.yaml" in messages(compared(case, "--against", "HEAD"))
    assert outcomes("safety") == {"safety/case.yaml": "weaker"}
    assert outcomes(".") == {"pump/case.yaml": "new", "safety/case.yaml": "weaker"}


def test_one_broken_case_in_a_folder_is_refused_and_hides_no_other(repository):
    (repository / "safety/profile.yaml").write_text("assure: 1\nstart: {a: 1}\n")
    (repository / "safety/settings.yaml").write_text("{{ not YAML")
    assert outcomes(".") == {"safety/case.yaml": "same"}
    (repository / "safety/broken.yaml").write_text("assure: 1\nid: [")
    done = assure("diff", ".", "--against", "HEAD")
    assert (done.exit_code, done.stdout.splitlines()[0]) == (2, "TRIP-01 (safety/case.yaml): same")
    assert done.stderr.startswith("broken.yaml:2:")


def test_only_the_files_that_the_case_needs_are_checked_out(repository):
    """A filter that fails stands for a Git LFS object that is missing."""
    (repository / "video.bin").write_text("pointer")
    (repository / ".gitattributes").write_text("*.bin filter=absent\n")
    commit()
    for key, value in [("clean", "cat"), ("smudge", "false"), ("required", "true")]:
        git("config", f"filter.absent.{key}", value)
    assert compared("case.yaml", "--against", "HEAD")["outcome"] == "same"
    (repository / ".gitattributes").write_text("*.csv filter=absent\n")
    assert compared("case.yaml", "--against", "HEAD")["outcome"] == "same"
    git("commit", "-am", "Evidence behind the filter")
    assert refusal("diff", "case.yaml", "--against", "HEAD").startswith("HEAD:a.csv: the case needs this file")


@pytest.mark.parametrize("pattern", ["rigs/*/*.csv", "rigs/**/*/*.csv", "latest/*.csv", "last.csv"])
def test_evidence_behind_links(repository, pattern):
    for name, text in [("store/7/r.csv", "Y,fail"), ("safety/rigs/a/r.csv", "Z,pass")]:
        (repository / name).parent.mkdir(parents=True)
        (repository / name).write_text(f"test,result\n{text}\n")
    for name, target in [("rigs/b", "../../store/7"), ("latest", "rigs/b"), ("last.csv", "latest/r.csv")]:
        (repository / "safety" / name).symlink_to(target)
    write_case(repository / "safety", campaigns=[{"id": "rig", "files": [pattern]}])
    commit()
    assert compared("case.yaml", "--against", "HEAD")["outcome"] == "same"
    replace(repository / "store/7/r.csv", "fail", "pass")
    assert "failure-vanished" in compared("case.yaml", "--against", "HEAD")["codes"]


@pytest.mark.parametrize("pattern", ["rig/*.csv", "**/*.csv"])
def test_evidence_in_a_submodule(repository, pattern):
    rig = repository / "safety/rig"
    rig.mkdir()
    (rig / "r.csv").write_text("test,result\nY,fail\n")
    for command in (["init"], ["add", "."], ["commit", "-m", "First"]):
        git(*command, cwd=rig)
    write_case(repository / "safety", campaigns=[{"id": "rig", "files": [pattern]}])
    commit()
    replace(rig / "r.csv", "fail", "pass")
    assert "failure-vanished" in compared("case.yaml", "--against", "HEAD")["codes"]


def documented_steps():
    [job] = re.findall(r"(?ms)^```yaml\n(on: pull_request.*?)^```", (REPOSITORY / "docs/review.md").read_text())
    return [step["run"] for step in YAML(pure=True).load(job)["jobs"]["assurance"]["steps"] if "name" in step]


def test_the_documented_job_passes_a_pull_request_that_adds_one_case_and_moves_another(repository, tmp_path_factory):
    steps = documented_steps()
    git("update-ref", "refs/remotes/origin/main", "HEAD")
    git("mv", "safety", "trip", cwd=repository)
    write_case(repository / "pump", campaigns=counts(50000, version="7"), **OTHER)
    commit()
    summary = tmp_path_factory.mktemp("job") / "summary.md"
    variables = ENVIRONMENT | {"GITHUB_BASE_REF": "main", "GITHUB_STEP_SUMMARY": str(summary)}
    done = subprocess.run(["bash", "-ec", "\n".join(steps)], cwd=repository, env=variables, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count(b": supported\n") == 2
    headings = re.findall("### (.*)", summary.read_text())
    assert headings == ["PUMP (pump/case.yaml): new", "TRIP-01 (trip/case.yaml): changed"]


@pytest.fixture
def submodule(repository, monkeypatch):
    """The submodule `parts` holds the submodule `pump`, whose case was supported in HEAD~1 and is now rejected."""
    pump = repository / "parts/pump"
    pump.mkdir(parents=True)
    for folder in (pump, pump.parent):
        git("init", cwd=folder)
    for failures in (0, 40):
        write_case(pump, campaigns=counts(50000, failures, version="7"), **OTHER)
        for folder in (pump, pump.parent, repository):
            if folder != pump:
                name = "pump" if folder == pump.parent else "parts"
                (folder / ".gitmodules").write_text(f'[submodule "{name}"]\npath = {name}\nurl = ./{name}\n')
            git("add", "--all", cwd=folder)
            git("commit", "-m", "Next", cwd=folder)
    for folder in (pump.parent, repository):
        git("submodule", "init", cwd=folder)
    monkeypatch.chdir(repository)
    return pump


@pytest.mark.parametrize("in_a_hook", [False, True])
def test_cases_in_submodules_are_compared(repository, submodule, monkeypatch, in_a_hook):
    if in_a_hook:
        for name, path in [("GIT_DIR", ".git"), ("GIT_INDEX_FILE", ".git/index"), ("GIT_WORK_TREE", ".")]:
            monkeypatch.setenv(name, str(repository / path))
    assert outcomes(".") == {"parts/pump/case.yaml": "same", "safety/case.yaml": "same"}
    done = assure("diff", ".", "--against", "HEAD~1")
    assert (done.exit_code, "PUMP (parts/pump/case.yaml): weaker" in done.stdout) == (1, True)
    (submodule / "case.yaml").unlink()
    assert outcomes(".")["parts/pump/case.yaml"] == "weaker"


def test_the_documented_job_checks_the_verdicts_in_submodules(submodule):
    done = subprocess.run(["bash", "-ec", documented_steps()[-1]], env=ENVIRONMENT, capture_output=True)
    assert (bool(done.returncode), b"PUMP: rejected" in done.stdout) == (True, True)


def test_a_submodule_that_cannot_be_searched_is_named(submodule):
    shutil.rmtree(submodule / ".git")
    git("init", cwd=submodule)
    done = assure("diff", ".", "--against", "HEAD")
    assert (done.exit_code, "TRIP-01" in done.stdout, "PUMP" in done.stdout) == (2, True, False)
    assert "parts/pump: this submodule was not searched for cases, because this clone lacks" in done.stderr
    shutil.rmtree(submodule)
    submodule.mkdir()
    assert "because it is not checked out" in refusal("diff", ".", "--against", "HEAD")
    assert outcomes("safety") == {"safety/case.yaml": "same"}


@pytest.mark.parametrize("index", ["--sparse-index", "--no-sparse-index"])
def test_a_case_that_a_sparse_checkout_leaves_out_is_read_from_the_index(repository, monkeypatch, index):
    monkeypatch.chdir(repository)
    replace(repository / "a.csv", "X,fail", "X,pass")
    commit()
    git("sparse-checkout", "set", "--cone", index, "elsewhere")
    assert not (repository / "safety").exists()
    assert outcomes(".") == outcomes("safety") == {"safety/case.yaml": "same"}
    assert "failure-vanished" in compared("safety/case.yaml", "--against", "HEAD~1")["codes"]
