import type { z } from 'zod'
import { longList } from '../../../common/schemas'

export const suffixRulesSchema = longList<[string, string]>(
  (entry) => typeof entry[0] === 'string' && typeof entry[1] === 'string',
)
export type StoredSuffixRules = z.infer<typeof suffixRulesSchema>

export interface RuleExample {
  group: string
  word: string
  rule: string
  /** How many of the word's last characters the rule needs to see. */
  reach: number
}

const LONGEST_SUFFIX = 7

/** The keys for a word, from the whole word down to no suffix at all, each with the characters that it shows. */
function keysOf(group: string, word: string): [key: string, shown: number][] {
  const keys: [string, number][] = [[`${group}\t^${word}`, Infinity]]
  for (let length = Math.min(word.length, LONGEST_SUFFIX); length >= 0; length--) {
    keys.push([`${group}\t ${word.slice(word.length - length)}`, length])
  }
  return keys
}

/**
 * Chooses a rule for a word by the longest ending that was seen in its group. The lemmatiser and the splitting of
 * multiword tokens both use it.
 */
export class SuffixRules {
  private readonly rules: Map<string, string>

  constructor(stored: StoredSuffixRules) {
    this.rules = new Map(stored)
  }

  /**
   * Each key takes the rule with the most votes. For a whole word every occurrence votes, and for an ending each
   * distinct pair of word and rule votes once. A key is left out if a shorter ending already gives the same rule.
   */
  static train(examples: Iterable<RuleExample>): StoredSuffixRules {
    const distinct = new Map<string, RuleExample & { count: number }>()
    for (const example of examples) {
      const key = `${example.group}\t${example.word}\t${example.rule}`
      const known = distinct.get(key)
      if (known) known.count++
      else distinct.set(key, { ...example, count: 1 })
    }
    const votes = new Map<string, { shorter: string[]; byRule: Map<string, number> }>()
    for (const { group, word, rule, reach, count } of distinct.values()) {
      const keys = keysOf(group, word).reverse()
      keys.forEach(([key, shown], index) => {
        if (shown < reach) return
        const entry = votes.get(key) ?? {
          shorter: keys.slice(0, index).map(([other]) => other),
          byRule: new Map<string, number>(),
        }
        votes.set(key, entry)
        entry.byRule.set(rule, (entry.byRule.get(rule) ?? 0) + (shown === Infinity ? count : 1))
      })
    }
    const rules = new Map<string, string>()
    for (const [key, { shorter, byRule }] of [...votes].sort(([, a], [, b]) => a.shorter.length - b.shorter.length)) {
      const inherited = rules.get(shorter.findLast((other) => rules.has(other)) ?? '')
      const tally = ([rule, count]: [string, number]): number => count + (rule === inherited ? 0.5 : 0)
      const [winner] = [...byRule].reduce((best, entry) => (tally(entry) > tally(best) ? entry : best))
      if (winner !== inherited) rules.set(key, winner)
    }
    return [...rules].sort(([a], [b]) => (a < b ? -1 : 1))
  }

  /** Whether the word has a rule of its own, and not only its ending's. */
  hasWord(group: string, word: string): boolean {
    return this.rules.has(`${group}\t^${word}`)
  }

  ruleFor(group: string, word: string): string | undefined {
    for (const [key] of keysOf(group, word)) if (this.rules.has(key)) return this.rules.get(key)
    return undefined
  }
}
