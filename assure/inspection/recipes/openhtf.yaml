tool: OpenHTF
output: the JSON of `OutputToJSON`
written_from: real output of OpenHTF 1.6.3
records: .
recognise: {columns: [dut_id, start_time_millis, outcome, phases]}
demand: one unit under test, with all its phases
campaign: |
  outcomes: {fail: [ABORTED]}
  pass_if:
    # A unit can pass although a phase failed and was repeated. OpenHTF may write that attempt as SKIP,
    # so a skipped phase is a failure here. Leave out a phase that does not apply with `run_if`.
    phases.outcome: PASS
    outcome_details: {absent: true}
  columns:
    name: dut_id
    outcome: outcome
    ignore: [start_time_millis, end_time_millis, marginal, metadata, log_records, station_id, code_info,
      subtests, branches, checkpoints, diagnosers, diagnoses]
blind_spots:
  - hides: a unit that is tested again overwrites its earlier file, if the file's name holds only `{dut_id}`
    safe: Put `{start_time_millis}` in the file's name too, and list every file.
  - hides: a process that is killed writes no file, and the exit status is 0 although a unit failed
    safe: Check the number of files against the number of units that were started.
sample:
  files:
    A1.json: |
      {"dut_id": "A1", "start_time_millis": 1, "outcome": "PASS", "outcome_details": [], "marginal": false,
       "phases": [{"name": "trip", "outcome": "PASS", "measurements": {"trip_ms": {"outcome": "PASS"}}}]}
    A2.json: |
      {"dut_id": "A2", "start_time_millis": 2, "outcome": "PASS", "outcome_details": [], "marginal": false,
       "phases": [{"name": "trip", "outcome": "SKIP", "measurements": {"trip_ms": {"outcome": "FAIL"}}},
                  {"name": "trip", "outcome": "PASS", "measurements": {"trip_ms": {"outcome": "PASS"}}}]}
    A3.json: |
      {"dut_id": "A3", "start_time_millis": 3, "outcome": "ABORTED", "outcome_details": [{"code": "ABORTED"}],
       "marginal": false, "phases": [{"name": "trip", "outcome": "ERROR", "measurements": {}}]}
  counts: {demands: 3, failures: 2}
