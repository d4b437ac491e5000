import json

from tests.support import assure


def compared(*arguments):
    done = assure("diff", *arguments, "--json")
    assert done.exit_code in (0, 1), done.stderr
    found = json.loads(done.stdout)
    found["codes"] = {change["weakening"] for change in found["changes"]} - {None}
    assert done.exit_code == found["weaker"] == bool(found["codes"])
    return found


def requirement(bound="1e-4", confidence="99%"):
    return {"requirement": {"bound": bound, "confidence": confidence}}


def messages(found):
    return "\n".join(change["message"] for change in found["changes"])
