/**
 * A model prepares a sentence once, and every parse of that sentence starts from the result. Preparing may take its
 * time, as an encoder's does. All that follows it is synchronous, and keeps what a correction leaves as it is.
 */
export interface Preparing<Sentence> {
  prepare(words: readonly string[]): Promise<Sentence>
  /** Null for a model that has to wait for something. The library's synchronous parsers need it. */
  readonly prepareNow: ((words: readonly string[]) => Sentence) | null
}

/** For a model that has nothing to wait for. */
export function preparingAtOnce<Sentence>(prepareNow: (words: readonly string[]) => Sentence): Preparing<Sentence> {
  return { prepare: async (words) => prepareNow(words), prepareNow }
}
