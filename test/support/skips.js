/** A reporter for both Vitest and Playwright. It names the tests that were skipped, and in CI fails the run for them. */
export default class SkipReporter {
  skipped = []

  onTestCaseResult(test) {
    if (test.result().state === 'skipped') this.skipped.push(test.fullName)
  }

  onTestRunEnd() {
    if (this.report()) process.exitCode = 1
  }

  onTestEnd(test, result) {
    if (result.status === 'skipped') this.skipped.push(test.title)
  }

  onEnd() {
    return this.report() ? { status: 'failed' } : undefined
  }

  report() {
    if (this.skipped.length === 0) return false
    console.log(
      `Skipped for want of treebanks, a tool or another system (see docs/testing.md):\n  ${this.skipped.join('\n  ')}`,
    )
    return Boolean(process.env.CI)
  }
}
