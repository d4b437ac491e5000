# Name the case files in `args`. The hook runs on every commit, since a change to evidence alone can turn a verdict.
- id: assure-check
  name: assure check
  description: Fail unless every named case is valid and supported.
  entry: assure check
  args: [case.yaml]
  language: python
  pass_filenames: false
  always_run: true
