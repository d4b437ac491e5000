tool: Locust
output: '`PREFIX_stats.csv`, from `locust --csv PREFIX`'
written_from: real output of Locust 2.48.0, and its source
recognise: {columns: [Type, Name, Request Count, Failure Count, Median Response Time]}
demand: one request
campaign: |
  columns:
    name: Name
    count: Request Count
    failures: Failure Count
    ignore: [Type, Median Response Time, Average Response Time, Min Response Time, Max Response Time,
      Average Content Size, Requests/s, Failures/s, 50%, 66%, 75%, 80%, 90%, 95%, 98%, 99%, 99.9%, 99.99%, 100%]
questions:
  - ask: Is each request one demand, drawn afresh from the pattern of use in service?
    answers:
      - 'Only if it is, add `repeats: independent`.'
      - If one demand makes several requests, or the same request is only repeated, this file cannot count demands.
  - ask: Does the run's file of exceptions, whose name ends in _exceptions.csv, hold any row below its header?
    answers:
      - If it holds none, there is nothing to add.
      - If it does, each exception is a failure that this file lacks. Add a campaign that gives their total
        `Count` as both `demands` and `failures`.
blind_spots:
  - hides: an exception in a task is no failure in this file
    safe: Check that `PREFIX_exceptions.csv` holds no row. The exit status shows an exception too.
  - hides: a request that was still waiting at the end is missing, and a slow or wrong answer with status 200 is a pass
    safe: Give each request a `timeout`, and run with a longer `--stop-timeout`. Judge each answer with `catch_response`.
  - hides: '`--reset-stats` drops the failures of the ramp-up'
    safe: Run without it.
sample:
  files:
    run_stats.csv: |
      Type,Name,Request Count,Failure Count,Median Response Time,Requests/s,Failures/s,50%,100%
      GET,/open,30,0,9,3.0,0.0,9,20
      POST,/trip,10,2,12,1.0,0.2,12,31
      ,Aggregated,40,2,10,4.0,0.2,10,31
  answer: {repeats: independent}
  counts: {demands: 40, failures: 2}
