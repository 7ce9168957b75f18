/**
 * What the merge needs to know of a format. A version of a sentence is taken apart into *facts*: cells, comments or nodes
 * under keys that mean the same in every version. The facts are merged one by one, and put together again.
 */
import type { Format } from '../formats/statuses'
import type { WordPlace } from './words'

/** In the order of the text. */
export type Facts = Map<string, string>

export interface Reading {
  words: string[]
  facts(places: readonly WordPlace[]): Facts
}

export interface Dialect {
  format: Format
  /** Null for text that is not one readable sentence. */
  read(text: string): Reading | null
  /** The words alone, sooner than by `read`. */
  wordsOf(text: string): string[]
  /** Writes merged facts in the layout of their text. It gives null if they are no tree, or name a word that has gone. */
  write(facts: Facts, versions: Record<'base' | 'ours' | 'theirs', Facts>, theirText: string): string | null
  /** Whether a fact is about the tree's shape, so that it may not go with the other side's. */
  isShape(key: string): boolean
  /** Names a fact's place for a person. `word` is the id of the word that it is about, or starts at. */
  placeOf(key: string, facts: Facts): { place: string; word?: string }
  /** A fact's value in one version, for a person. */
  shown(key: string, facts: Facts): string
}
