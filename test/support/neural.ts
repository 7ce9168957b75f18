import { hashText } from '../../main/engine/fitting/hashing'
import { Random } from '../../main/engine/fitting/random'
import { randomMatrix } from '../../main/engine/neural/training'

export const STAND_IN = { name: 'stand-in', width: 12 }

/** Stands in for a transformer: a word's vector is random numbers for it, for the word before and for the word after. */
export function vectorsOf(words) {
  const numbersFor = (word = '') => [...randomMatrix(1, 4, 1, new Random(hashText(word))).values]
  const values = words.flatMap((word, at) => [word, words[at - 1], words[at + 1]].flatMap(numbersFor))
  return { columns: STAND_IN.width, values: Float32Array.from(values) }
}

/** The same heads with every weight drawn anew, so that none is 0. */
export function withRandomWeights(heads, seed, deviation = 0.25) {
  const random = new Random(seed)
  const drawn = Object.entries(heads.weights).map(([name, { columns, values }]) => [
    name,
    randomMatrix(name === 'spelling' ? 16 : values.length / columns, columns, deviation, random),
  ])
  return { ...heads, weights: Object.fromEntries(drawn) }
}
