tool: k6
output: the CSV of `k6 run --out csv=FILE`
written_from: real output of k6 1.2.3
recognise: {columns: [metric_name, timestamp, metric_value, check]}
demand: one `check` that the script made
campaign: |
  only: {metric_name: checks}
  pass_if:
    metric_value: 1
  columns:
    # These describe requests. The rows of requests are left out, so only the check judges a request.
    ignore: [timestamp, check, error, error_code, expected_response, group, method, name, proto, scenario,
      service, status, subproto, tls_version, url, extra_tags, metadata]
questions:
  - ask: Does the script make exactly one check for each demand, and does that check fail if a request fails?
    columns: [check]
    answers:
      - If it does, there is nothing to add.
      - If not, the counts would be wrong. Join the conditions in one check, and run the test again.
blind_spots:
  - hides: an iteration that throws an exception makes no check, and the exit status is still 0
    safe: Catch every exception in the script, and make a failed check for it.
  - hides: an iteration that was still running at the end, or that was dropped, makes no check
    safe: Check that k6 reports no interrupted iterations and no `dropped_iterations`.
sample:
  files:
    points.csv: |
      metric_name,timestamp,metric_value,check,error,expected_response,method,name,scenario,status
      http_req_failed,100,0.000000,,,true,GET,/trip,default,200
      checks,100,1.000000,trips in time,,,,,default,
      http_req_failed,101,1.000000,,,false,GET,/trip,default,500
      checks,101,0.000000,trips in time,,,,,default,
      checks,102,1.000000,trips in time,,,,,default,
      iterations,102,1.000000,,,,,,default,
  answer: {repeats: independent}
  counts: {demands: 3, failures: 1, left_out: 3}
