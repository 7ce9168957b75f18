import { BaseSequencer } from 'vitest/node'
import { SLOW_TESTS } from './slow-tests.js'

function rankOf({ moduleId }) {
  const rank = SLOW_TESTS.findIndex((path) => moduleId.endsWith(path))
  return rank < 0 ? SLOW_TESTS.length : rank
}

/** A long file that starts last leaves the other worker idle. */
export default class LongestFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b))
  }
}
