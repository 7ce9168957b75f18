/** Makes a dependency tree of each side of a cut through a sentence. Words are given by their ids, from 1. */
import {
  cycleThrough,
  pathUp,
  ROOT,
  treeFault,
  type Attachment,
  type TaggedWord,
} from '../../../common/dependency/tree'
import { universal } from '../validation/conllu-content'
import { labelFaults } from '../validation/label-rules'
import { punctuationFaults } from '../validation/punctuation-rules'

type Word = TaggedWord & Attachment & { misc?: string }

/** How fit a word is to stand in for its head, by its relation. The lowest is the best. */
const Rank = { content: 0, modifier: 1, verbal: 2, function: 3, conjunction: 4, punctuation: 5 }
const RANKS = new Map(
  (
    [
      [Rank.modifier, 'advmod amod compound nummod discourse vocative expl reparandum'],
      [Rank.verbal, 'aux cop'],
      [Rank.function, 'case mark det clf fixed goeswith'],
      [Rank.conjunction, 'cc'],
      [Rank.punctuation, 'punct'],
    ] as const
  ).flatMap(([rank, relations]) => relations.split(' ').map((relation): [string, number] => [relation, rank])),
)
/** The first of the words that have one of these relations to a head is the head of the others. */
const CHAINS = ['conj', 'flat', 'fixed', 'goeswith', 'appos', 'list', 'parataxis']

/** One repair may call for another, but seldom for a third. */
const MOST_ROUNDS = 6

function rankOf({ upos, deprel }: Word): number {
  if (upos === 'PUNCT') return Rank.punctuation
  return RANKS.get(universal(deprel).toLowerCase()) ?? Rank.content
}

/**
 * Gives the words from `first` to `last` heads among themselves. As in an ellipsis, a head that is gone is replaced by
 * the fittest of its dependents, and the others attach to that one.
 */
function promoted(old: readonly Word[], first: number, last: number): Word[] {
  const words = old.map((word) => ({ ...word }))
  const ids = old.map((_, at) => at + 1)
  const isHere = (id: number): boolean => first <= id && id <= last
  const paths = ids.map((id) => pathUp(old, id))
  const sizes = ids.map((id) => paths.slice(first - 1, last).filter((path) => path.includes(id)).length)
  const rank = (id: number): number => rankOf(old[id - 1])
  const byFitness = (a: number, b: number): number =>
    rank(a) - rank(b) || paths[a - 1].length - paths[b - 1].length || sizes[b - 1] - sizes[a - 1] || a - b
  const fittest = (group: number[]): number => {
    const [best] = [...group].sort(byFitness)
    const { head, deprel } = old[best - 1]
    if (!CHAINS.includes(universal(deprel))) return best
    return Math.min(...group.filter((id) => old[id - 1].head === head && old[id - 1].deprel === deprel))
  }
  const attach = (group: number[], head: number): void => {
    for (const id of group) if (id !== head) words[id - 1].head = head
  }

  /** The words that are left without a head at or below a word. Conjunctions and punctuation stand in for nobody. */
  const loose = (id: number): number[] => {
    if (isHere(id)) return [id]
    const group = ids.filter((other) => old[other - 1].head === id).flatMap(loose)
    if (group.every((other) => rank(other) >= Rank.conjunction)) return group
    const heir = fittest(group)
    attach(group, heir)
    return [heir]
  }

  for (const id of ids) {
    const { head, deprel } = old[id - 1]
    if (isHere(id) || !head || !isHere(head)) continue
    const group = loose(id)
    attach(group, head)
    if (group.length === 1 && rank(group[0]) < Rank.conjunction) words[group[0] - 1].deprel = deprel
  }

  const tops = ids
    .filter((id) => old[id - 1].head === ROOT || (old[id - 1].head === null && !isHere(id)))
    .flatMap(loose)
  if (tops.length === 0) return words
  const attached = ids.filter((id) => isHere(id) && old[id - 1].head !== null)
  const [top, best] = [fittest(tops), fittest(attached)]
  const root = rank(top) > Rank.modifier && rank(best) <= Rank.modifier ? best : top
  attach(tops, root)
  for (const id of tops)
    if (old[id - 1].head === ROOT) words[id - 1].deprel = rank(id) === Rank.punctuation ? 'punct' : 'parataxis'
  Object.assign(words[root - 1], { head: ROOT, deprel: old.find(({ head }) => head === ROOT)?.deprel ?? 'root' })
  return words
}

const headsOf = (words: readonly Word[]): number[] => words.map(({ head }) => head as number)
const isTree = (words: readonly Word[]): boolean => treeFault(words.map(({ head }) => head)) === null

/** The rules of Universal Dependencies that each word breaks. Of two subjects or objects, one that `hasMoved` does. */
function brokenRules(words: readonly Word[], hasMoved: readonly boolean[] = []): string[][] {
  const heads = headsOf(words)
  const rules = words.map(({ deprel }, at): string[] =>
    universal(deprel) === 'punct' && punctuationFaults(at + 1, heads).length > 0 ? ['crossing'] : [],
  )
  const deprels = words.map(({ deprel }) => deprel)
  for (const { word, rule, involves } of labelFaults(words, heads, deprels)) {
    const rival = rule === 'subject' || rule === 'object' ? involves.find((at) => hasMoved[at]) : undefined
    rules[rival ?? word].push(rule)
  }
  return rules
}

/** Attaches a mark to the highest word beside or above it where its arc crosses nothing. */
function reattachMark(words: Word[], id: number): void {
  const heads = headsOf(words)
  const isWord = (other: number): boolean => rankOf(words[other - 1]) !== Rank.punctuation
  const ids = words.map((_, at) => at + 1).filter(isWord)
  const neighbours = [ids.findLast((other) => other < id), ids.find((other) => other > id)]
  const head = neighbours
    .flatMap((other) => (other ? pathUp(words, other) : []))
    .sort((a, b) => pathUp(words, a).length - pathUp(words, b).length)
    .find((other) => {
      heads[id - 1] = other
      return !cycleThrough(heads, id) && punctuationFaults(id, heads).length === 0
    })
  if (head) words[id - 1].head = head
}

/** Mends what the cut has broken. `excused` has the rules that each word broke before it. */
function mend(words: Word[], hasMoved: boolean[], excused: string[][]): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const broken = brokenRules(words, hasMoved).map((rules, at) => rules.filter((rule) => !excused[at].includes(rule)))
    if (broken.every(({ length }) => length === 0)) return
    words.forEach((word, at) => {
      const rules = broken[at]
      if (rules.length === 0 || !word.head) return
      if (rules.includes('crossing')) reattachMark(words, at + 1)
      else if (rules.includes('function word')) word.head = words[word.head - 1].head || word.head
      else word.deprel = word.upos === 'PUNCT' ? 'punct' : rules.includes('nominal') ? 'nmod' : 'dep'
    })
  }
}

/** Gives every word's arc once a new sentence starts at the word `cut`. No arc crosses the cut, and ids stay as they are. */
export function cutTree(old: readonly Word[], cut: number): Attachment[] {
  const excused = isTree(old) ? brokenRules(old) : null
  return [
    [1, cut - 1],
    [cut, old.length],
  ].flatMap(([first, last]) => {
    const shift = first - 1
    const own = promoted(old, first, last).slice(shift, last)
    const hasMoved = own.map(({ head }, at) => head !== old[shift + at].head)
    const half = own.map((word) => ({ ...word, head: word.head && word.head - shift }))
    if (excused && isTree(half)) mend(half, hasMoved, excused.slice(shift, last))
    return half.map(({ head, deprel }) => ({ head: head && head + shift, deprel }))
  })
}
