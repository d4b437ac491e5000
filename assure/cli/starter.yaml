# yaml-language-server: $schema=./assure.schema.json
# A blank key is the same as none. Prose may use Markdown.
assure: 1
id: MY-CASE                     # names the output folder
title: The software meets its failure bound

system:
  name: My system
  version: "1.0"                # change it with every repair: only tests of this version count
  description:                  # what does it do, and what is one demand?

document:
  author:
  revision: A
  date:                         # such as 2026-03-02

requirement:
  bound: 1e-4                   # the greatest acceptable failure rate
  confidence: 99%
  per: demand                   # or hour, km, ...; campaigns then give exposure, not demands
  source:                       # where is this required?

oracle:                         # whatever judges each test
  description:
  # The chance that it misses a failure. 0 claims that it is perfect. If you are unsure, give a distribution:
  #   hidden_failure: [{r: 0.05, probability: 99%}, {r: 0.5, probability: 1%}]
  hidden_failure: 0
  justification:                # how do you know? Seeding faults is one way

# Or inverse, sequential, beta, hypothesis, testability, conservative. Choose before testing.
decide_with: classical

stopping:
  demands:                      # the planned size, from `assure plan`

# priors:
#   conservative: {goal: 1e-6, p_goal: 90%, floor: 1e-9, justification: ...}

campaigns:
  - id: first
    version: "1.0"              # the version that was tested
    demands: 0
    failures: 0
    # Or, in place of those two counts, JUnit, TAP, CSV, xlsx or JSON Lines:
    # files: [results/*.xml]

# Every argument from testing rests on these. The report marks each blank one as undefended.
defences:
  profile:                      # why do the tests follow the pattern of use in service?
  independence:                 # why are demands independent? How is state reset between them?
  oracle:                       # why does it miss no more than stated? By default, its justification above
  same_software:                # why is the software tested the one delivered, and the rig representative?
  stopping_rule:                # where was the rule for ending the tests fixed beforehand?
  all_runs:                     # why can no run have been left out?
  priors:                       # if there are priors, why do they owe nothing to these tests?

# assumptions:
#   - {id: A1, text: ..., justification: ...}
# defeaters:                    # reasons to doubt the claim; each is open until it has a resolution
#   - {id: D1, text: ..., resolution: ...}
# references:
#   - {id: R1, title: ..., file: oracle-validation.pdf}
