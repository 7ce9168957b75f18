import { BaseSequencer } from 'vitest/node'

const LONGEST = /simulated-annotator|treebanks|review|limits|kills/

/** A long file that starts last leaves the other worker idle. */
export default class LongestFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => Number(LONGEST.test(b.moduleId)) - Number(LONGEST.test(a.moduleId)))
  }
}
