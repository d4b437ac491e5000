# yaml-language-server: $schema=./assure-dossier.schema.json
# A blank key is the same as none. Prose may use Markdown.
assure: 2
id: MY-DOSSIER                  # names the output folder
title: The system is fit for service

system:
  name: My system
  version: "1.0"                # a case about this system must be about this version
  description:                  # what does it do? ![A caption](drawing.svg) shows a drawing

document:
  author:
  revision: A
  date:                         # such as 2026-03-02

confidence: 95%                 # that all the cases' claims hold together: their doubts are added

# gsn2x's YAML, here or as a list of module files: `argument: [main.gsn.yaml]`.
# With no argument of your own, write `cases: [one.yaml, another.yaml]` in its place.
# An id's prefix gives its type: Goal, Strategy, Solution (Sn), Context, Assumption, Justification.
argument:
  G1:
    text: The system is fit for service
    inContextOf: [C1]
    supportedBy: [S1]
  C1:
    text: The duties and conditions that the system is meant for
  S1:
    text: Argue over each function, and over what testing cannot show
    supportedBy: [G2, G3]

  G2:
    text: The functions together fail on at most 1e-4 of demands
    bound: 1e-4                 # the bounds of the cases under it may add up to this
    supportedBy: [Sn1]
  Sn1:
    text: Statistical tests of the first function
    case: FIRST_CASE
    share: 100%                 # how often this part is called on, for each demand of the whole
                                # (its tests must be drawn from the demands that reach it)
    justification:              # if the share is below 100%, how is it known?

  G3:
    text: The code has no run-time error
    supportedBy: [Sn2]
  Sn2:
    text: Static analysis
    file:                       # a document, which is hashed and packaged

  # A doubt blocks the verdict until it is answered, or `accepted` with a reason.
  # CG1: {text: The analyser did not read the drivers, challenges: G3}
  # CSn1: {text: The drivers were reviewed line by line, challenges: CG1, file: review.pdf}
