/**
 * PARSEVAL over every sentence. Function tags, empty elements and the outer bracket don't count, PRT equals ADVP, and
 * words that the gold tree tags as punctuation are left out of the spans of both trees.
 */
import { crosses, partKey, type Constituent, type Part } from '../../../common/constituency/tree'

const PUNCTUATION_TAGS = new Set([',', ':', '.', '``', "''"])

/** A metric that is a ratio of sums over sentences, such as F1 or an accuracy: each sentence's [part, whole]. */
export type Tallies = [part: number, whole: number][]

export interface ParsevalScores {
  sentences: number
  /** This and the other shares are percentages. */
  precision: number
  recall: number
  f1: number
  exactMatch: number
  tagAccuracy: number
  /** System brackets that cross a gold one, per sentence. */
  averageCrossing: number
  matchedBrackets: number
  goldBrackets: number
  systemBrackets: number
  words: number
  tagErrors: number
}

export class Parseval {
  /** By sentence, for a bootstrap. */
  readonly tallies: Record<'F1' | 'Tag accuracy', Tallies> = { F1: [], 'Tag accuracy': [] }
  private sentences = 0
  private matched = 0
  private gold = 0
  private system = 0
  private exact = 0
  private crossing = 0
  private words = 0
  private tagErrors = 0

  add(wordCount: number, goldTree: readonly Constituent[], systemTree: readonly Constituent[]): void {
    const [goldTags, systemTags] = [goldTree, systemTree].map(tagsOf)
    const wordsBefore = scoredWordsBefore(wordCount, goldTree)
    let tagErrors = 0
    for (let word = 0; word < wordCount; word++)
      if (wordsBefore[word + 1] > wordsBefore[word] && goldTags.get(word) !== systemTags.get(word)) tagErrors++
    const gold = scoredBrackets(goldTree, wordsBefore)
    const system = scoredBrackets(systemTree, wordsBefore)

    const unmatched = new Map<string, number>()
    for (const key of gold.map(partKey)) unmatched.set(key, (unmatched.get(key) ?? 0) + 1)
    let matched = 0
    for (const key of system.map(partKey)) {
      const left = unmatched.get(key) ?? 0
      if (left > 0) matched++
      unmatched.set(key, left - 1)
    }

    this.tallies.F1.push([2 * matched, gold.length + system.length])
    this.tallies['Tag accuracy'].push([wordsBefore[wordCount] - tagErrors, wordsBefore[wordCount]])
    this.tagErrors += tagErrors
    this.sentences++
    this.matched += matched
    this.gold += gold.length
    this.system += system.length
    this.exact += Number(matched === gold.length && matched === system.length)
    this.crossing += system.filter((bracket) => gold.some((other) => crosses(bracket, other))).length
    this.words += wordsBefore[wordCount]
  }

  scores(): ParsevalScores {
    const percent = (part: number, whole: number): number => (whole === 0 ? 0 : (100 * part) / whole)
    return {
      sentences: this.sentences,
      precision: percent(this.matched, this.system),
      recall: percent(this.matched, this.gold),
      f1: percent(2 * this.matched, this.gold + this.system),
      exactMatch: percent(this.exact, this.sentences),
      tagAccuracy: percent(this.words - this.tagErrors, this.words),
      averageCrossing: this.crossing / Math.max(1, this.sentences),
      matchedBrackets: this.matched,
      goldBrackets: this.gold,
      systemBrackets: this.system,
      words: this.words,
      tagErrors: this.tagErrors,
    }
  }
}

const tagsOf = (tree: readonly Constituent[]): Map<number, string> =>
  new Map(tree.filter((node) => node.isTag).map((tag) => [tag.start, tag.label]))

/** By position. */
export function scoredWordsBefore(wordCount: number, goldTree: readonly Constituent[]): number[] {
  const [tags, counts] = [tagsOf(goldTree), [0]]
  for (let word = 0; word < wordCount; word++)
    counts.push(counts[word] + Number(!PUNCTUATION_TAGS.has(tags.get(word) ?? '')))
  return counts
}

export function scoredBrackets(tree: readonly Constituent[], wordsBefore: number[]): (Part & { node: Constituent })[] {
  return tree
    .filter((node) => !node.isTag && node.label !== '')
    .map((node) => ({
      node,
      label: node.label === 'PRT' ? 'ADVP' : node.label,
      start: wordsBefore[node.start],
      end: wordsBefore[node.end],
    }))
    .filter(({ start, end }) => start < end)
}
