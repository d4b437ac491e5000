like: k6
output: the JSON Lines of `k6 run --out json=FILE`
recognise: {columns: [metric, type, data]}
campaign: |
  only: {type: Point, metric: checks}
  pass_if:
    data.value: 1
questions:
  - ask: Does the script make exactly one check for each demand, and does that check fail if a request fails?
    columns: [data.tags.check]
    answers:
      - If it does, there is nothing to add.
      - If not, the counts would be wrong. Join the conditions in one check, and run the test again.
sample:
  files:
    points.json: |
      {"type": "Metric", "data": {"name": "checks", "type": "rate"}, "metric": "checks"}
      {"metric": "checks", "type": "Point", "data": {"time": "1", "value": 1, "tags": {"check": "trips in time"}}}
      {"metric": "checks", "type": "Point", "data": {"time": "2", "value": 0, "tags": {"check": "trips in time"}}}
      {"metric": "iterations", "type": "Point", "data": {"time": "2", "value": 1, "tags": {}}}
  answer: {repeats: independent}
  counts: {demands: 2, failures: 1, left_out: 2}
