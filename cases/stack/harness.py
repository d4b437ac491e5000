"""Plays each demand on a new stack. The oracle is a plain list, which every answer must match.

With --fault, it tests the stack that has the planted fault.
"""

import json
import sys

from stack import FaultyStack, Stack


def first_wrong_event(stack, events):
    expected = []
    for place, event in enumerate(events, 1):
        if event == "PUSH":
            stack.push(place)
            expected.append(place)
            continue
        answer = stack.pop() if event == "POP" else stack.top()
        if answer != (expected[-1] if expected else None):
            return place
        if event == "POP":
            del expected[-1:]
    return None


for line in sys.stdin:
    demand = json.loads(line)
    failed_at = first_wrong_event(FaultyStack() if "--fault" in sys.argv else Stack(), demand["events"])
    print(
        json.dumps({"id": demand["id"], "outcome": "fail" if failed_at else "pass", "failed_at": failed_at}), flush=True
    )
