/** From words to the pieces that a transformer reads, and from its vectors back to words. The recipe's batches.py does the same. */
import { z } from 'zod'
import { memoised } from '../../../common/memo'
import { natural } from '../../../common/schemas'
import { unescapeWord } from '../../treebank/formats/escapes'
import { addInto, rowAt, zeros, type Matrix } from './matrix'
import { withPlainQuotes } from './word-input'

export const ENCODER_FORMAT = 1

/** An encoder's encoder.json. */
export const manifestSchema = z
  .object({
    format: natural,
    id: z.string(),
    width: natural.min(1),
    positions: natural,
    mostPiecesPerWord: natural.min(1),
    firstPiece: natural,
    lastPiece: natural,
    unknownPiece: natural,
    /** SentencePiece's lone mark for a space. It is left out, as the marks say the same. */
    spacePiece: natural.nullish(),
  })
  .refine((own) => own.positions >= 2 + own.mostPiecesPerWord, 'there are too few positions for one word')
export type Manifest = z.infer<typeof manifestSchema>

/** Gives a row for each piece. */
export type Transformer = (pieces: Int32Array, marks: Int32Array) => Promise<Matrix>

/** An uncased transformer knows neither case nor word boundaries, so each piece brings one of these. */
const MARKS = { edge: 0, continued: 1, lower: 2, capitalised: 3, upper: 4, mixed: 5 }
/** No word's first pieces reach further than this, and cutting a huge one whole would take long. */
const LONGEST_CUT = 2000

function caseMark(word: string): number {
  const capitals = word.match(/\p{Lu}/gu)?.length ?? 0
  if (capitals === 0) return MARKS.lower
  if (capitals === 1 && /^\p{Lu}/u.test(word)) return MARKS.capitalised
  return /\p{Ll}/u.test(word) ? MARKS.mixed : MARKS.upper
}

/** A run reads the words from `from` up to `to`, and gives its vectors to those from `first` up to `end`. */
export interface Window {
  from: number
  first: number
  end: number
  to: number
}

/** `sizes` has each word's number of pieces. A window is as full as can be, with up to a quarter of it as context on each side. */
export function windowsOver(sizes: readonly number[], room: number): Window[] {
  const windows: Window[] = []
  const piecesIn = (from: number, to: number): number => sizes.slice(from, to).reduce((sum, size) => sum + size, 0)
  for (let first = 0; first < sizes.length;) {
    let from = first
    while (from > 0 && piecesIn(from - 1, first) <= Math.min(room / 4, room - sizes[first])) from--
    let [to, used] = [first + 1, piecesIn(from, first + 1)]
    while (to < sizes.length && used + sizes[to] <= room) used += sizes[to++]
    let end = to
    while (to < sizes.length && end > first + 1 && piecesIn(end - 1, to) <= room / 4) end--
    windows.push({ from, first, end, to })
    first = end
  }
  return windows
}

/** Each word is cut by itself, and its vector is the mean of its pieces'. */
export function wordEncoder(
  manifest: Manifest,
  cut: (word: string) => number[],
  transformer: Transformer,
): (words: readonly string[]) => Promise<Matrix> {
  const piecesOf = memoised((word) => {
    const pieces = cut(withPlainQuotes(word))
      .filter((piece) => piece !== manifest.spacePiece)
      .slice(0, manifest.mostPiecesPerWord)
    return {
      pieces: pieces.length > 0 ? pieces : [manifest.unknownPiece],
      marks: [caseMark(word), ...pieces.slice(1).map(() => MARKS.continued)],
    }
  })
  return async (words) => {
    const all = words.map((word) => piecesOf(unescapeWord(word.slice(0, LONGEST_CUT))))
    const sizes = all.map(({ pieces }) => pieces.length)
    const vectors = zeros(words.length, manifest.width)
    for (const { from, first, end, to } of windowsOver(sizes, manifest.positions - 2)) {
      const read = all.slice(from, to)
      const byPiece = await transformer(
        Int32Array.from([manifest.firstPiece, ...read.flatMap(({ pieces }) => pieces), manifest.lastPiece]),
        Int32Array.from([MARKS.edge, ...read.flatMap(({ marks }) => marks), MARKS.edge]),
      )
      for (let word = from, piece = 1; word < end; piece += sizes[word++]) {
        for (let own = 0; word >= first && own < sizes[word]; own++)
          addInto(rowAt(vectors, word), rowAt(byPiece, piece + own), 1 / sizes[word])
      }
    }
    return vectors
  }
}
