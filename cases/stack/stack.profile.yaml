assure: 1
description: >-
  Callers mostly push first, and seldom read the top twice running. The probabilities are those of the stack
  example of Singh, Viveros and Parnas.
start: {POP: 0.01, PUSH: 0.98, TOP: 0.01}
transitions:
  POP:  {POP: 0.30, PUSH: 0.40, TOP: 0.30}
  PUSH: {POP: 0.40, PUSH: 0.57, TOP: 0.03}
  TOP:  {POP: 0.60, PUSH: 0.39, TOP: 0.01}
length: {poisson: 10}
