# An invented example: neither the system nor its evidence exists.
assure: 1
id: RPS-TRIP-01
title: The reactor trip function meets its failure bound (invented example)
system:
  name: Reactor protection system
  version: "4.2.1"
  description: >-
    Four-channel software that opens the trip breakers when two channels see a plant limit
    exceeded. One demand is one plant transient that calls for a trip; it fails if the trip is
    missing or later than 400 ms.
document: {author: Safety case engineer, revision: C, date: 2026-03-02}

requirement:
  bound: 1e-4
  confidence: 99%
  mission: 40
  source: >-
    Safety requirements specification §4.2. The plant expects at most 40 trip demands in its
    life.

decide_with: classical
stopping: {demands: 90000}

oracle:
  description: >-
    Back-to-back comparison with a model of the trip logic that a separate team wrote from the
    requirements.
  hidden_failure:
    - {r: 0.02, probability: 95%}
    - {r: 0.3, probability: 4.9%}
    - {r: 1, probability: 0.1%}
  justification: >-
    The comparison exposed 496 of 500 seeded faults, so *r* is taken as 0.02. A misreading
    shared by both teams would hide more, and is given 4.9%. The last 0.1% is for a comparator
    that was not connected, which a deliberate mismatch at the start of each shift makes
    unlikely.

priors:
  conservative:
    goal: 1e-5
    p_goal: 50%
    floor: 1e-9
    justification: >-
      Earlier trip systems from the same process were judged to have met this goal about half
      the time.

campaigns:
  - id: factory
    version: "4.2.0"
    description: >-
      Stopped at its first failure, a late trip after a sensor drop-out, which 4.2.1 repairs.
    demands: 12400
    failures: 1
  - id: rig-a
    version: "4.2.1"
    demands: 50000
    failures: 1
    false_alarms:
      - test: A-31772
        justification: >-
          The model rounded a set-point down where the requirement rounds up. The independent
          assessor confirmed from the recorded signals that the system tripped correctly.
  - id: rig-b
    version: "4.2.1"
    demands: 40000
    failures: 0

defences:
  profile: >-
    Transients are drawn at random, with the frequencies in the plant's fault schedule and with
    sensor noise added.
  independence: The rig cycles power and restores a steady plant state before each transient.
  same_software: >-
    Both rigs use production racks, and the image's checksum is compared with the release note
    each shift.
  stopping_rule: The test plan fixed 90,000 demands, and was approved before the first ran.
  all_runs: >-
    The rigs number every transient, and quality assurance reconciled the numbers with this
    ledger.
  priors: The judgement was recorded at the design review, before any test of this system.

assumptions:
  - id: A1
    text: Sensors and trip breakers are outside this claim.
    justification: The hardware reliability analysis covers them.
defeaters:
  - id: D1
    text: >-
      Faults that need months of running, such as a counter overflow, cannot show in short
      transients.
    resolution: >-
      Each transient starts with its clocks and counters set to random values over their whole
      range.
references:
  - {id: R1, title: Statistical test plan for the trip function}
  - {id: R2, title: Fault-seeding study of the back-to-back comparison}
