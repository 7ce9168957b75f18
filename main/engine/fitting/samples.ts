/** Ways to measure a list of sentences, and to take some of it. */

export const wordsIn = (trees: readonly { words: readonly unknown[] }[]): number =>
  trees.reduce((sum, { words }) => sum + words.length, 0)

/** The first ones, up to so many words. */
export function firstUpTo<Sentence extends { words: readonly unknown[] }>(
  sentences: readonly Sentence[],
  mostWords: number,
): Sentence[] {
  let total = 0
  return sentences.filter(({ words }) => (total += words.length) <= mostWords)
}

/** Holds out one in so many, or fewer where that would be more than `most`. */
export function splitForDev<Sentence>(
  all: readonly Sentence[],
  oneIn: number,
  most: number,
): Record<'train' | 'dev', Sentence[]> {
  const every = Math.max(oneIn, Math.ceil(all.length / most))
  const isHeldOut = (at: number): boolean => at % every === every - 1
  return { train: all.filter((_, at) => !isHeldOut(at)), dev: all.filter((_, at) => isHeldOut(at)) }
}
