import { buildIfStale } from '../../scripts/fresh-build.js'

/** A global set-up for both Vitest and Playwright. Workers, the command line and the window all run from out/. */
export default function build(runner) {
  buildIfStale()
  // Vitest's watch mode sets up only once.
  runner.onTestsRerun?.(() => buildIfStale())
}
