"""Reports: of typed counts under every model, and of a few evidence files or campaigns against very many."""

from workloads import ASSURE, FILES_CASE, ROOT

FEW, MANY, TESTS_IN_A_FILE = 5, 1000, 50
TARGETS = [
    ("build, HTML", "peer", 1.0, None),
    ("build, HTML and PDF", "peer", 1.8, 500),
    (f"build, PDF, {MANY:,} evidence files", f"build, PDF, {FEW} evidence files", 2, None),
    (f"build, PDF, {MANY:,} campaigns", f"build, PDF, {FEW} campaigns", 3, None),
]


def write_case(folder, files):
    """Every test has a name of its own, so all of them count."""
    folder = folder / f"files-{files}"
    folder.mkdir()
    for file in range(files):
        rows = (f"T{file}-{test},pass\n" for test in range(TESTS_IN_A_FILE))
        (folder / f"run-{file}.csv").write_text("test,outcome\n" + "".join(rows))
    case = folder / "case.yaml"
    case.write_text(FILES_CASE % '"run-*.csv"')
    return case


def write_campaigns(case, files):
    """The same files as in `case`, with a campaign for each."""
    campaigns = ", ".join(f"{{id: night-{file}, version: v1, files: [run-{file}.csv]}}" for file in range(files))
    divided = case.with_name("campaigns.yaml")
    divided.write_text(f"{case.read_text().partition('campaigns:')[0]}campaigns: [{campaigns}]\n")
    return divided


def build(case, formats):
    return [ASSURE, "build", case, "--format", formats, "-o", "output"]


def prepare(folder, peers):
    every_model = ROOT / "tests/assessment/cases/every-model.yaml"
    cases = {files: write_case(folder, files) for files in (FEW, MANY)}
    return {
        "build, HTML": build(every_model, "html"),
        "build, HTML and PDF": build(every_model, "html,pdf"),
        **{f"build, PDF, {files:,} evidence files": build(case, "pdf") for files, case in cases.items()},
        **{f"build, PDF, {n:,} campaigns": build(write_campaigns(case, n), "pdf") for n, case in cases.items()},
    }
