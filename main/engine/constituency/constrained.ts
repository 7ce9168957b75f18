/** What every constituency model does alike around its chart. */
import {
  findConflict,
  isUnconstrained,
  NO_CONSTRAINTS,
  type Constraints,
} from '../../../common/constituency/constraints'
import { describePart, type Constituent, type Part } from '../../../common/constituency/tree'
import { UserError } from '../../../common/errors'
import { checkLength } from '../../../common/limits'
import type { Labels, TreeDistribution } from './model'

export const NODE_METHODS = ['posterior', 'nbest', 'wkb', 'delta', 'kdfix', 'kdfix-delta', 'calibrated'] as const

/** KD-Fix's noise on a rule's log probability, for a model that was not tuned. */
export const USUAL_DEVIATION = 0.8

export const hasPart = (tree: readonly Constituent[], { label, start, end }: Part): boolean =>
  tree.some((node) => node.start === start && node.end === end && node.label === label)

/** Throws a `UserError` that says why, if the sentence is too long or the constraints contradict each other. */
export function checkedConstraints(
  { phraseLabels, tagLabels }: Labels,
  words: readonly string[],
  given: Constraints,
): Constraints {
  checkLength(words)
  // A label that the grammar has only as a tag is meant as one, so that two on one word are a named conflict.
  const isOnlyTag = ({ label, start, end, isTag }: Part): boolean =>
    isTag === undefined && end - start === 1 && tagLabels.includes(label) && !phraseLabels.includes(label)
  const withKinds = (parts: Part[]): Part[] => parts.map((part) => (isOnlyTag(part) ? { ...part, isTag: true } : part))
  const constraints = { ...given, prefix: withKinds(given.prefix), require: withKinds(given.require) }
  const conflict = findConflict(constraints, words)
  if (conflict) throw new UserError(conflict)
  return constraints
}

/** Tries the grammar as it is, and then with back-off, which is given its reason. */
export function parseOrBackOff<Result>(
  labels: Labels,
  words: readonly string[],
  given: Constraints,
  attempt: (constraints: Constraints, backoff: string | null) => Result | null,
): Result {
  const constraints = checkedConstraints(labels, words, given)
  const result =
    attempt(constraints, null) ??
    attempt(constraints, reasonToBackOff([...labels.phraseLabels, ...labels.tagLabels], constraints, words))
  if (!result) throw new UserError('no tree satisfies these constraints')
  return result
}

function reasonToBackOff(labels: string[], constraints: Constraints, words: readonly string[]): string {
  if (isUnconstrained(constraints))
    return 'the grammar cannot derive this sentence, so it backed off to join the pieces'
  const unseen = [...constraints.prefix, ...constraints.require].find(({ label }) => !labels.includes(label))
  return unseen
    ? `the grammar has never seen the label of ${describePart(unseen, words)}, so it backed off to honour it`
    : 'the grammar cannot derive a tree with these corrections, so it backed off to honour them'
}

export const banning = (constraints: Constraints, { label, start, end }: Part): Constraints => ({
  ...constraints,
  forbid: [...constraints.forbid, { label, start, end }],
})

/** A tree's score, from a parse that has the whole tree as its prefix. */
export function scoreAsPrefix(
  words: readonly string[],
  tree: Constituent[],
  bestUnder: (constraints: Constraints, k: number) => ReturnType<NonNullable<TreeDistribution['kBest']>>,
): number {
  // Where the tree ends in untagged words, the prefix leaves room for further nodes over them.
  const isClosed = tree.at(-1)?.isTag && tree.at(-1)?.end === words.length
  const candidates = bestUnder({ ...NO_CONSTRAINTS, prefix: tree }, isClosed ? 1 : 100)
  return candidates.find((candidate) => candidate.tree.length === tree.length)?.score ?? -Infinity
}
