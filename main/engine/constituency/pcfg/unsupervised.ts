/** A PCFG from sentences without trees, by the inside-outside algorithm (Lari and Young 1990). Every rule is allowed at first. */
import { UserError } from '../../../../common/errors'
import type { Training } from '../../fitting/random'
import { normalise, type Grammar, type Rule } from '../grammar/grammar'

export interface InductionSettings {
  symbols: number
  iterations: number
  restarts: number
}

/** Longer sentences cost much, and teach such a grammar little. */
export const LONGEST_INDUCED = 40
const SMALLEST_PROBABILITY = 1e-8

/** One run of EM from a random start. Symbol 0 is the start. */
export class Induction {
  private readonly vocabulary: string[]
  private readonly sentences: number[][]
  /** [parent][left][right], and [word][parent]. */
  private binary: Float64Array
  private lexical: Float64Array

  constructor(
    sentences: readonly (readonly string[])[],
    private readonly size: number,
    { random }: Pick<Training, 'random'>,
  ) {
    if (sentences.length === 0) throw new UserError(`there is no sentence of 1 to ${LONGEST_INDUCED} words to train on`)
    this.vocabulary = [...new Set(sentences.flat())].sort()
    const numbers = new Map(this.vocabulary.map((word, number) => [word, number]))
    this.sentences = sentences.map((words) => words.map((word) => numbers.get(word) as number))
    // Far from uniform, or all symbols would stay alike for a long time.
    const drawn = (count: number, share: number): Float64Array =>
      new Float64Array(count).map(() => share * Math.exp(random.gaussian()))
    this.binary = drawn(size ** 3, 1 / size ** 2)
    this.lexical = drawn(this.vocabulary.length * size, 1 / this.vocabulary.length)
    this.normalise()
  }

  /** Gives the log likelihood of the sentences before the step. */
  step(report: (share: number) => void = () => {}): number {
    const counts = { binary: new Float64Array(this.binary.length), lexical: new Float64Array(this.lexical.length) }
    const logLikelihood = this.sentences.reduce(
      (sum, words, done) => (report(done / this.sentences.length), sum + this.addCounts(words, counts)),
      0,
    )
    Object.assign(this, counts)
    this.normalise()
    return logLikelihood
  }

  grammar(): Grammar {
    const { size } = this
    const name = (symbol: number): string => (symbol === 0 ? 'S' : `X${symbol}`)
    const rules = Array.from({ length: size }, (_, parent): Rule[] => [
      ...Array.from(this.binary.subarray(parent * size ** 2, (parent + 1) * size ** 2), (probability, pair) => ({
        parent: name(parent),
        children: [{ symbol: name(Math.floor(pair / size)) }, { symbol: name(pair % size) }],
        probability,
      })),
      ...this.vocabulary.map((word, number) => ({
        parent: name(parent),
        children: [{ word }],
        probability: this.lexical[number * size + parent],
      })),
    ])
    const kept = rules.flatMap((own) =>
      own.filter(({ probability }) => probability > SMALLEST_PROBABILITY).sort((a, b) => b.probability - a.probability),
    )
    return normalise({ start: 'S', rules: kept })
  }

  private normalise(): void {
    const { size, binary, lexical } = this
    const totals = new Float64Array(size).fill(Number.MIN_VALUE)
    binary.forEach((count, at) => (totals[Math.floor(at / size ** 2)] += count))
    lexical.forEach((count, at) => (totals[at % size] += count))
    binary.forEach((count, at) => (binary[at] = count / totals[Math.floor(at / size ** 2)]))
    lexical.forEach((count, at) => (lexical[at] = count / totals[at % size]))
  }

  /** A rule's expected count is outside · probability · inside, over the sentence's probability. Gives the log of that. */
  private addCounts(words: number[], counts: Record<'binary' | 'lexical', Float64Array>): number {
    const { size, binary, lexical } = this
    const [length, square] = [words.length, size * size]
    const at = (start: number, end: number): number => (start * (length + 1) + end) * size
    const [inside, outside] = [0, 1].map(() => new Float64Array((length + 1) ** 2 * size))
    const [pairs, above] = [0, 1].map(() => new Float64Array(square))
    const sumPairs = (start: number, end: number): void => {
      pairs.fill(0)
      for (let split = start + 1; split < end; split++) {
        const [left, right] = [at(start, split), at(split, end)]
        for (let b = 0; b < size; b++)
          for (let c = 0; c < size; c++) pairs[b * size + c] += inside[left + b] * inside[right + c]
      }
    }
    // Each word's weights are scaled to a largest of 1.
    const scales = words.map((word, start) => {
      const own = lexical.subarray(word * size, (word + 1) * size)
      const largest = Math.max(...own)
      inside.set(
        own.map((weight) => weight / largest),
        at(start, start + 1),
      )
      return Math.log(largest)
    })
    for (let width = 2; width <= length; width++) {
      for (let start = 0; start + width <= length; start++) {
        sumPairs(start, start + width)
        for (let a = 0, cell = at(start, start + width); a < size; a++)
          for (let pair = 0; pair < square; pair++) inside[cell + a] += binary[a * square + pair] * pairs[pair]
      }
    }
    const total = inside[at(0, length)]
    outside[at(0, length)] = 1 / total
    for (let width = length; width >= 2; width--) {
      for (let start = 0, end = width; end <= length; start++, end++) {
        sumPairs(start, end)
        above.fill(0)
        for (let a = 0; a < size; a++) {
          for (let pair = 0, own = outside[at(start, end) + a]; pair < square; pair++) {
            above[pair] += own * binary[a * square + pair]
            counts.binary[a * square + pair] += own * binary[a * square + pair] * pairs[pair]
          }
        }
        for (let split = start + 1; split < end; split++) {
          const [left, right] = [at(start, split), at(split, end)]
          for (let b = 0; b < size; b++) {
            for (let c = 0; c < size; c++) {
              outside[left + b] += above[b * size + c] * inside[right + c]
              outside[right + c] += above[b * size + c] * inside[left + b]
            }
          }
        }
      }
    }
    words.forEach((word, start) => {
      for (let a = 0, cell = at(start, start + 1); a < size; a++)
        counts.lexical[word * size + a] += inside[cell + a] * outside[cell + a]
    })
    return scales.reduce((sum, scale) => sum + scale, Math.log(total))
  }
}

/** EM finds only the nearest peak, so it starts several times, and the likeliest grammar is kept. */
export function induce(
  sentences: readonly (readonly string[])[],
  { symbols, iterations, restarts }: InductionSettings,
  training: Training,
): { grammar: Grammar; curves: number[][] } {
  const runs = Array.from({ length: restarts }, (_, restart) => {
    const induction = new Induction(sentences, symbols, training)
    const curve = Array.from({ length: iterations }, (_, done) =>
      induction.step((share) => training.report((restart + (done + share) / iterations) / restarts)),
    )
    return { induction, curve }
  })
  const best = runs.reduce((leader, run) => (run.curve[iterations - 1] > leader.curve[iterations - 1] ? run : leader))
  return { grammar: best.induction.grammar(), curves: runs.map(({ curve }) => curve) }
}
