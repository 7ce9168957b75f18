import { BaseSequencer } from 'vitest/node'
import { LONG_TESTS, SLOW_TESTS } from './slow-tests.js'

const ORDER = [...LONG_TESTS, ...SLOW_TESTS]

function rankOf({ moduleId }) {
  const rank = ORDER.findIndex((path) => moduleId.endsWith(path))
  return rank < 0 ? ORDER.length : rank
}

/** A long file that starts last leaves the other worker idle. */
export default class LongestFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b))
  }
}
