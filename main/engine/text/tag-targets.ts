/** What partly tagged words teach. A blank field is missing annotation, so any tag that fits the other fields is right. */
import { BLANK, type TaggedWord, type Tags } from '../../../common/dependency/tree'
import { memoised } from '../../../common/memo'
import type { WholeTag } from './tag-set'

/** A sentence lacks its features if chance would leave all of its words without any less often than this. */
const UNLIKELY = 0.01
const MISSING = '\0'

export interface TagTargets {
  /** The earlier ones, and then the new. */
  tags: WholeTag[]
  /** By sentence and word, the numbers of the tags that are right. A word that teaches nothing has none. */
  targets: number[][][]
}

/** Many words rightly have no features, so only a whole sentence can be seen to lack them. */
function lackOfFeatures(sentences: readonly (readonly Tags[])[]): (words: readonly Tags[]) => boolean {
  const counts = new Map<string, { all: number; blank: number }>()
  const hasAny = (words: readonly Tags[]): boolean => words.some(({ feats }) => feats !== BLANK)
  for (const { upos, feats } of sentences.filter(hasAny).flat()) {
    const { all = 0, blank = 0 } = counts.get(upos) ?? {}
    counts.set(upos, { all: all + 1, blank: blank + Number(feats === BLANK) })
  }
  const chanceOfBlank = ({ upos }: Tags): number => {
    const { all = 0, blank = 0 } = counts.get(upos) ?? {}
    return (blank + UNLIKELY) / (all + UNLIKELY)
  }
  return (words) =>
    counts.size === 0 || (!hasAny(words) && words.reduce((chance, word) => chance * chanceOfBlank(word), 1) < UNLIKELY)
}

export function tagTargets(
  sentences: readonly (readonly TaggedWord[])[],
  earlier: readonly WholeTag[] = [],
): TagTargets {
  const fieldsOf = ({ upos, xpos, feats }: Tags): WholeTag => [upos, xpos, feats]
  const all = [...earlier, ...sentences.flat().map(fieldsOf)]
  const isUsed = [0, 1, 2].map((field) => all.some((tag) => tag[field] !== BLANK))
  const lacksFeatures = lackOfFeatures(sentences)
  const keys = sentences.map((words) => {
    const isWithout = lacksFeatures(words)
    return words.map((word) => {
      const mayBeMissing = [true, true, isWithout || (isUsed[0] && word.upos === BLANK)]
      return fieldsOf(word)
        .map((value, field) => (value === BLANK && isUsed[field] && mayBeMissing[field] ? MISSING : value))
        .join('\t')
    })
  })

  const distinct = [...new Set(keys.flat())].sort()
  const whole = new Set([...earlier.map((tag) => tag.join('\t')), ...distinct.filter((key) => !key.includes(MISSING))])
  const tags = [...whole].map((key) => key.split('\t') as WholeTag)
  const numbers = new Map([...whole].map((key, tag) => [key, tag]))
  const fitting = (key: string): number[] => {
    if (numbers.has(key)) return [numbers.get(key) as number]
    const given = key.split('\t')
    if (given.every((value, field) => value === MISSING || !isUsed[field])) return []
    return [...tags.keys()].filter((tag) =>
      given.every((value, field) => value === MISSING || value === tags[tag][field]),
    )
  }
  // A part of speech that is never seen with its other fields has to stand without them.
  for (const key of distinct) {
    if (!key.startsWith(MISSING) && fitting(key).length === 0)
      tags.push(key.replaceAll(MISSING, BLANK).split('\t') as WholeTag)
  }
  if (tags.length === 0)
    tags.push(...[...new Set(all.map((tag) => tag.join('\t')))].map((key) => key.split('\t') as WholeTag))
  const targetsOf = memoised(fitting)
  return { tags, targets: keys.map((own) => own.map((key) => targetsOf(key))) }
}
