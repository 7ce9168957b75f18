/** Finds which sentences of two versions of a file are the same sentence. */
import { align } from '../sequences'

export interface Identity {
  /** Its id in the file. */
  name: string | null
  words: readonly string[]
}

export interface Matchable {
  text: string
  /** It is asked only of sentences that are not found by their text. */
  identity(): Identity
}

/** The share of their words that two sentences need in common: if they have one id, one place, or neither. */
const LIKENESS = { withName: 0.3, inPlace: 0.6, anywhere: 0.6 }
/** Sentences that have both moved and changed are looked for only if they are long enough to tell, and few are left. */
const ANYWHERE = { fewestWords: 4, mostPairs: 10_000 }
/** How far ahead a sentence is looked for among others that have not been matched. */
const REACH = 20

/** It is a share of the shorter sentence unless told otherwise, so that one is like its first half. */
function likeness({ words: a }: Identity, { words: b }: Identity, lengthOf = Math.min): number {
  if (a.length === 0 || b.length === 0) return 1
  const isWord = (form: string): boolean => /[\p{L}\p{N}]/u.test(form)
  const [left, right] = [a, b].map((words) => (words.some(isWord) ? words.filter(isWord) : words))
  return align(left, right).filter((place) => place >= 0).length / lengthOf(left.length, right.length)
}

const meanOf = (...lengths: number[]): number => (lengths[0] + lengths[1]) / 2

type Key = (sentence: Matchable) => string | null

const wordsOf: Key = (sentence) => sentence.identity().words.join('\t') || null
const nameOf: Key = (sentence) => sentence.identity().name
const nameAndWordsOf: Key = (sentence) => nameOf(sentence) && `${nameOf(sentence)}\n${wordsOf(sentence)}`
const lettersOf: Key = (sentence) => sentence.identity().words.join('').replace(/\s/g, '') || null

/**
 * Gives each sentence of `after` its index in `before`, or -1. The surest evidence is used first: the whole text, the id
 * with the words, the words, and their letters. An id alone comes late, since a file's sentences may have been renumbered.
 */
export function matchSentences(before: readonly Matchable[], after: readonly Matchable[]): number[] {
  const [forward, backward] = [before, after].map(({ length }) => Array<number>(length).fill(-1))
  const pair = (from: number, to: number): void => void ([forward[from], backward[to]] = [to, from])
  const isFree = (from: number, to: number): boolean => forward[from] === -1 && backward[to] === -1
  const groups = (key: Key): [number[], number[]][] => {
    const byKey = new Map<string, [number[], number[]]>()
    ;[before, after].forEach((sentences, side) =>
      sentences.forEach((sentence, at) => {
        const value = (side ? backward : forward)[at] < 0 ? key(sentence) : null
        if (value === null) return
        if (!byKey.has(value)) byKey.set(value, [[], []])
        byKey.get(value)?.[side].push(at)
      }),
    )
    return [...byKey.values()]
  }

  /** Heckel (1978): a key that each side has once is a match, and from each match the neighbours are tried. */
  const byUniqueKey = (key: Key): void => {
    for (const [from, to] of groups(key)) if (from.length === 1 && to.length === 1) pair(from[0], to[0])
    const extend = (from: number, to: number): void => {
      if (isFree(from, to) && key(before[from]) !== null && key(before[from]) === key(after[to])) pair(from, to)
    }
    for (let to = 0; to < after.length; to++)
      if (to === 0 || backward[to - 1] >= 0) extend((backward[to - 1] ?? -1) + 1, to)
    for (let to = after.length - 1; to >= 0; to--) extend((backward[to + 1] ?? before.length) - 1, to)
  }
  const inOrder = (key: Key, least = 0): void => {
    for (const [from, to] of groups(key))
      for (let at = 0; at < Math.min(from.length, to.length); at++)
        if (least === 0 || likeness(before[from[at]].identity(), after[to[at]].identity()) >= least)
          pair(from[at], to[at])
  }
  const byPlace = (isAlike: (a: Identity, b: Identity) => boolean): void => {
    let next = 0
    after.forEach((sentence, to) => {
      for (let from = next; from < next + REACH && isFree(from, to); from++)
        if (isAlike(before[from].identity(), sentence.identity())) pair(from, to)
      if (backward[to] >= 0) next = backward[to] + 1
    })
  }

  const anywhere = (): void => {
    const [[froms, tos] = [[], []]] = groups((own) => (own.identity().words.length < ANYWHERE.fewestWords ? null : ''))
    if (froms.length * tos.length > ANYWHERE.mostPairs) return
    for (const to of tos)
      for (const from of froms) {
        const [a, b] = [before[from].identity(), after[to].identity()]
        if (isFree(from, to) && a.name === b.name && likeness(a, b, meanOf) >= LIKENESS.anywhere) pair(from, to)
      }
  }

  const textOf: Key = ({ text }) => text
  for (const key of [textOf, nameAndWordsOf, wordsOf]) byUniqueKey(key)
  for (const key of [textOf, wordsOf]) inOrder(key)
  byUniqueKey(lettersOf)
  inOrder(nameOf, LIKENESS.withName)
  byPlace((a, b) => likeness(a, b) >= LIKENESS.inPlace)
  byPlace((a, b) => a.name !== null && a.name === b.name)
  anywhere()
  return backward
}
