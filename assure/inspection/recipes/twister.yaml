tool: Zephyr's twister
output: '`twister.json`'
written_from: its source, `twisterlib/reports.py` and `statuses.py`
records: testsuites
recognise: {columns: [name, arch, platform, runnable, status, testcases]}
demand: one test scenario, with all its test cases, on all platforms together
campaign: |
  only: {runnable: true}   # the others were only built
  outcomes: {skip: [filtered]}
  pass_if:
    retries: 0
    # A scenario can pass although all its cases were skipped, so a skipped case is a failure here.
    # Only if every scenario runs at least one case, you may write [passed, skipped].
    testcases.status: passed
  columns:
    name: name
    outcome: status
    ignore: [arch, platform, toolchain, path, run_id, dut, reason, log, recording, execution_time, build_time,
      used_ram, used_rom, available_ram, available_rom]
questions:
  - ask: The scenarios ran on several platforms. Does each platform represent the system that is assessed?
    columns: [platform]
    only_if_values_differ: true
    answers:
      - If each does, there is nothing to add.
      - 'If not, add `platform: NAME` under `only`, and take platform out of `ignore`.'
blind_spots:
  - hides: a scenario in a quarantine list is not run, although it may be known to fail
    safe: Run without `--quarantine-list`.
sample:
  files:
    twister.json: |
      {"environment": {"zephyr_version": "v4.0.0"}, "testsuites": [
       {"name": "valve.open", "arch": "arm", "platform": "board", "runnable": true, "retries": 0,
        "status": "passed", "testcases": [{"identifier": "valve.open.a", "status": "passed"}]},
       {"name": "valve.shut", "arch": "arm", "platform": "board", "runnable": true, "retries": 1,
        "status": "passed", "testcases": [{"identifier": "valve.shut.a", "status": "passed"}]},
       {"name": "valve.hold", "arch": "arm", "platform": "board", "runnable": true, "retries": 0,
        "status": "failed", "reason": "Timeout", "testcases": [{"identifier": "valve.hold.a", "status": "blocked"}]},
       {"name": "valve.big", "arch": "arm", "platform": "board", "runnable": true, "retries": 0, "status": "skipped",
        "reason": "RAM overflow", "testcases": [{"identifier": "valve.big.a", "status": "skipped"}]},
       {"name": "valve.built", "arch": "arm", "platform": "board", "runnable": false, "retries": 0,
        "status": "passed", "testcases": [{"identifier": "valve.built.a", "status": "skipped"}]}]}
  counts: {demands: 3, failures: 2, skipped: 1, left_out: 1}
