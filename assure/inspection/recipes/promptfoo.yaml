tool: promptfoo
output: the JSON or JSON Lines of `promptfoo eval --output`
written_from: real output of promptfoo 0.126.0, with its echo provider
records: results.results
recognise: {columns: [promptIdx, testIdx, success, provider, prompt]}
demand: one prompt with its variables filled in, however often it was sent
campaign: |
  pass_if:
    success: true
    # Every assertion must pass, even if the test meets its `threshold`. promptfoo also passes a test
    # that has no assertion. Such a test is refused here: give it an assertion, and run it again.
    gradingResult.componentResults.pass: true
    failureReason: 0
    error: {absent: true}
  columns:
    name: prompt.raw
    ignore: [id, testIdx, testCase, vars, promptId, promptIdx, provider, response, score, namedScores, cost,
      latencyMs, tokenUsage, metadata, repeatGroupId, repeatIndex]
questions:
  - ask: The file holds several providers or prompt templates. Are they all parts of the one system that is assessed?
    columns: [provider.id, provider.label, promptIdx]
    only_if_values_differ: true
    answers:
      - If they are, there is nothing to add.
      - If they are alternatives, choose one. Then run it alone, on new tests, and give that file.
blind_spots:
  - hides: an answer may come from its cache, and so from an earlier version of the system
    safe: Run with `--no-cache`.
  - hides: 'an assertion with `weight: 0` is a pass even if it fails'
    safe: Give every assertion that matters a weight above 0.
  - hides: a run that is interrupted writes no JSON and ends with exit status 0, so an older file may remain
    safe: Give each run a new file name. Set `expect` to the number of tests times the number of repeats.
sample:
  files:
    results.json: |
      {"evalId": "e", "results": {"version": 3, "results": [
       {"promptIdx": 0, "testIdx": 0, "provider": {"id": "echo"}, "prompt": {"raw": "a"}, "success": true,
        "failureReason": 0, "gradingResult": {"componentResults": [{"pass": true}]}},
       {"promptIdx": 0, "testIdx": 1, "provider": {"id": "echo"}, "prompt": {"raw": "a"}, "success": true,
        "repeatIndex": 1, "failureReason": 0, "gradingResult": {"componentResults": [{"pass": true}]}},
       {"promptIdx": 0, "testIdx": 2, "provider": {"id": "echo"}, "prompt": {"raw": "b"}, "success": true,
        "failureReason": 0, "gradingResult": {"componentResults": [{"pass": true}, {"pass": false}]}},
       {"promptIdx": 0, "testIdx": 3, "provider": {"id": "echo"}, "prompt": {"raw": "c"}, "success": false,
        "failureReason": 2, "gradingResult": null, "error": "no answer"}]}}
  counts: {demands: 3, failures: 2}
