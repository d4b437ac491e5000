tool: Inspect
output: the log of `inspect eval --log-format json`
written_from: real output of inspect-ai 0.3.298, with its mock model
records: samples
recognise: {columns: [id, epoch, input, target, messages]}
other_outputs:
  eval: Convert it with `inspect log convert --to json --output-dir FOLDER FILE`, and give the JSON.
demand: one sample, with all its epochs
campaign: |
  pass_if:
    # C is correct, and every scorer must say so. If yours gives numbers, write the limit from your
    # requirement. A sample with no score is refused: score the log with `inspect score`.
    scores.*.value: C
    error: {absent: true}
    error_retries: {absent: true}   # an attempt failed, and was run again
    limit: {absent: true}           # the sample was stopped at a limit of time, tokens or messages
    invalidation: {absent: true}
  columns:
    name: id
    ignore: [epoch, input, choices, target, description, sandbox, files, setup, messages, output, metadata,
      store, events, events_data, timelines, attachments, model_usage, role_usage, started_at, completed_at,
      total_time, working_time, uuid, turn_count, time_limit, message_limit, token_limit, token_limit_type,
      token_limit_usage]
blind_spots:
  - hides: a run that stops early lacks its remaining samples, and still ends with exit status 0
    safe: Run with `--no-fail-on-error`. Set `expect` to the number of samples times the number of epochs.
sample:
  files:
    log.json: |
      {"version": 2, "status": "success", "samples": [
       {"id": 1, "epoch": 1, "input": "a", "target": "x", "messages": [], "scores": {"match": {"value": "C"}}},
       {"id": 1, "epoch": 2, "input": "a", "target": "x", "messages": [], "scores": {"match": {"value": "C"}}},
       {"id": 2, "epoch": 1, "input": "b", "target": "x", "messages": [], "scores": {"match": {"value": "I"}}},
       {"id": 3, "epoch": 1, "input": "c", "target": "x", "messages": [], "scores": {}, "error": {"message": "m"}},
       {"id": 4, "epoch": 1, "input": "d", "target": "x", "messages": [], "scores": {"match": {"value": "C"}},
        "error_retries": [{"message": "m"}]},
       {"id": 5, "epoch": 1, "input": "e", "target": "x", "messages": [], "scores": {"match": {"value": "C"}},
        "limit": {"type": "time", "limit": 2}}]}
  counts: {demands: 5, failures: 4}
