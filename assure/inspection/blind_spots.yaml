# What the tools that need no recipe leave out of their results. The keys are those of `BlindSpot` in catalogue.py.

- tool: pytest-retry
  formats: [JUnit XML, CTRF]
  signs: ['name="pytest']
  hides: a pass after a retry
  safe: No retries; or use pytest-rerunfailures, whose attempts show.

- tool: pytest-json-ctrf 0.6
  formats: [CTRF]
  hides: '`--setup-only` gives passes'
  safe: Run without it.

- tool: CTest
  formats: [JUnit XML]
  hides: a pass after `--repeat until-pass`; a `WILL_FAIL` test is a pass
  safe: Neither of these.

- tool: Jest, with jest-junit
  formats: [JUnit XML]
  signs: ['name="jest tests"']
  hides: a pass after a retry; `test.failing` is a pass; a test file that crashed
  safe: No `retryTimes` and no `test.failing`. Set the reporter's `reportTestSuiteErrors`.

- tool: Jest, with CTRF
  formats: [CTRF]
  hides: 'a test file that crashed; a failed `afterAll`; `test.failing` is a pass; with `minimal: true`, a pass after a retry'
  safe: Write JUnit with jest-junit, and use its safe settings.

- tool: Mocha
  formats: [JUnit XML, TAP, CTRF]
  signs: ['name="Mocha Tests"']
  hides: a pass after a retry, in JUnit and TAP; `--dry-run` gives passes
  safe: No retries, or write CTRF. No dry run.

- tool: Vitest
  formats: [JUnit XML, TAP]
  signs: ['name="vitest tests"']
  hides: a pass after a retry; `test.fails` is a pass; `--bail` writes tests that never ran as passes
  safe: '`--retry 0`, and no test with its own `retry`. No `test.fails`, no `--bail`.'

- tool: Playwright, with JUnit
  formats: [JUnit XML]
  hides: a pass after a retry
  safe: Set the reporter's `includeRetries`.

- tool: Playwright, with CTRF
  formats: [CTRF]
  hides: 'with `minimal: true`, a pass after a retry, and `test.fail()` is a pass'
  safe: Leave `minimal` off.

- tool: TestNG
  formats: [JUnit XML]
  signs: ['org.testng']
  hides: a failed attempt, if its retry is skipped or the file does not name TestNG; a failure that `successPercentage` allows
  safe: No retry analyzer, and no `successPercentage`.

- tool: Node 20
  formats: [JUnit XML]
  hides: in JUnit, the failure of a suite's `after` hook; that of a test with subtests, and that a pass is only an empty suite, unless the totals show these
  safe: Use the TAP reporter.

- tool: Bats
  formats: [JUnit XML, TAP]
  hides: a pass after a retry
  safe: Leave `BATS_TEST_RETRIES` unset.

- tool: cucumber-js
  formats: [JUnit XML]
  hides: a pass after a retry
  safe: No `--retry`.

- tool: Robot Framework
  formats: [JUnit XML]
  hides: in JUnit, a pass after `rebot --merge`; `--dryrun` gives passes
  safe: Give `output.xml`.

- tool: Meson 1.0
  formats: [JUnit XML]
  hides: a time-out is a pass
  safe: 'Check that its summary says `Timeout: 0`.'

- tool: doctest 2.4.9
  formats: [JUnit XML]
  hides: a test that calls `FAIL()` is a pass
  safe: Fail with `CHECK` or `REQUIRE`.

- tool: GoogleTest
  formats: [JUnit XML]
  signs: ['name="AllTests"']
  hides: '`--gtest_repeat` keeps only the last round; 1.12 omits failures in suite fixtures'
  safe: One process and one file a round. Keep checks out of `SetUpTestSuite` and `TearDownTestSuite`.

- tool: CppUTest
  formats: [JUnit XML]
  hides: '`-r` keeps only the last round'
  safe: One process and one folder a round.

- tool: Unity, with `parse_output.rb`
  formats: [JUnit XML]
  hides: 'a crash, and the tests after it; a failure whose message holds `:PASS` is a pass'
  safe: 'Name each test program''s exit status under `exit_status_files`. Keep `:PASS` out of messages.'

- tool: NUnit
  formats: [NUnit 3, TRX, JUnit XML]
  hides: a pass after a retry, with `[Retry]`
  safe: No `[Retry]`.

- tool: '`dotnet test`'
  formats: [TRX, CTRF, JUnit XML]
  hides: with `--retry-failed-tests`, the report holds only the last attempt; the earlier ones are in a subfolder
  safe: No `--retry-failed-tests`. If it was used, also list every report under `Retries`.

- tool: Zephyr's `twister.xml`
  formats: [JUnit XML]
  hides: a suite that was only built is a pass
  safe: Give `twister.json`, which has a recipe.

- tool: Bazel
  formats: [JUnit XML]
  hides: 'a pass after a retry: `test.xml` holds only the last attempt'
  safe: Run with `--flaky_test_attempts=1`, and mark no test as `flaky`.

- tool: Qt Test, with JUnit
  formats: [JUnit XML]
  hides: an expected failure is a pass
  safe: No `QEXPECT_FAIL`.

- tool: Newman
  formats: [JUnit XML]
  hides: a skipped test is a pass
  safe: No `pm.test.skip`.

- tool: XCTestHTMLReport
  formats: [JUnit XML]
  hides: a pass after a retry
  safe: Run `xcodebuild` without `-retry-tests-on-failure`, and set no retries in the test plan.

- tool: any CSV or JSON Lines
  formats: [CSV, JSON Lines]
  hides: a file that is cut off between two records looks like a shorter one
  safe: Set `expect` to the number of records that the run should have written, or pin the whole file under `sha256`.
