"""Reports: of typed counts under every model, and of a few evidence files against very many."""

from workloads import ASSURE, FILES_CASE, ROOT

FEW, MANY, TESTS_IN_A_FILE = 5, 1000, 50
TARGETS = [
    ("build, HTML", "peer", 1.0, None),
    ("build, HTML and PDF", "peer", 1.8, 500),
    (f"build, PDF, {MANY:,} evidence files", f"build, PDF, {FEW} evidence files", 2, None),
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


def build(case, formats):
    return [ASSURE, "build", case, "--format", formats, "-o", "output"]


def prepare(folder, peers):
    every_model = ROOT / "tests/assessment/cases/every-model.yaml"
    return {
        "build, HTML": build(every_model, "html"),
        "build, HTML and PDF": build(every_model, "html,pdf"),
        **{f"build, PDF, {files:,} evidence files": build(write_case(folder, files), "pdf") for files in (FEW, MANY)},
    }
