tool: GNU parallel
output: the file of `parallel --joblog FILE`
written_from: real output of GNU parallel 20260922
recognise: {columns: [Seq, Host, Starttime, JobRuntime, Exitval, Signal, Command]}
demand: one command, however often it was run
campaign: |
  pass_if:
    Exitval: 0
    Signal: 0   # a job that was killed can have Exitval 0
  columns:
    name: Command
    ignore: [Seq, Host, Starttime, JobRuntime, Send, Receive]
blind_spots:
  - hides: with `--retries`, a pass after a retry
    safe: No `--retries`. `--retry-failed` is safe, because it keeps the earlier rows.
  - hides: a job that hangs, or that is running when the run is interrupted, has no row
    safe: Run with `--timeout`. Set `expect` to the number of jobs.
  - hides: only the last command of a job gives its exit status
    safe: Make each job one command, or start it with `set -e -o pipefail`.
sample:
  files:
    jobs.log: |
      Seq	Host	Starttime	JobRuntime	Send	Receive	Exitval	Signal	Command
      1	:	100.010	     0.030	0	0	0	0	trip 1
      2	:	100.020	     0.030	0	0	1	0	trip 2
      3	:	100.030	     0.030	0	0	0	11	trip 3
      4	:	100.040	     2.000	0	0	-1	15	trip 4
      2	:	103.000	     0.030	0	0	0	0	trip 2
  counts: {demands: 4, failures: 3}
