tool: LAVA
output: the CSV export of a job's results
written_from: its source, the export in `lava_results_app`
recognise: {columns: [job, suite, result, measurement, unit, logged, level, metadata, url, name]}
demand: one test case, outside the suite `lava`
campaign: |
  # The suite `lava` holds the steps of the job, and no tests. If one of them failed, the device may have
  # crashed or hung. Unless you can show that the lab was at fault, count that failure: remove this `only`,
  # list suite under `ignore`, and add `one_demand_per: file`, so that each job is one demand.
  only: {suite: {not: lava}}
  columns:
    name: name
    outcome: result
    ignore: [job, id, unit, duration, timeout, logged, level, metadata, url, log_start_line, log_end_line]
questions:
  - ask: Must a measurement meet a limit? LAVA stores it, but does not judge it.
    columns: [measurement]
    answers:
      - 'If it must, add `pass_if: {measurement: {at_most: LIMIT}}`, with the limit from your requirement.'
      - If the test itself judges it, or there is none, add measurement to `ignore`.
blind_spots:
  - hides: after a crash or a time-out, the remaining test cases have no row; only the suite `lava` shows a failure
    safe: Export every job, the incomplete ones too, and keep the rows of the suite `lava` in the file.
sample:
  files:
    lava_7.csv: |
      job,suite,result,measurement,unit,duration,timeout,logged,level,metadata,url,name,id
      7,lava,pass,1.5,seconds,,,2026-03-02 10:00:00,1.1,{'case': 'download'},/results/testcase/1,download,1
      7,0_valve,pass,None,,,,2026-03-02 10:01:00,,{'case': 'open'},/results/testcase/2,open,2
      7,0_valve,fail,None,,,,2026-03-02 10:02:00,,{'case': 'shut'},/results/testcase/3,shut,3
      7,0_valve,skip,None,,,,2026-03-02 10:03:00,,{'case': 'hold'},/results/testcase/4,hold,4
      7,lava,pass,None,,,,2026-03-02 10:04:00,,{'case': 'job'},/results/testcase/5,job,5
  answer: {columns: {ignore: [measurement]}}
  counts: {demands: 2, failures: 1, skipped: 1, left_out: 2}
