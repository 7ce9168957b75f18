/** What the geometry of both kinds of tree shares. */

export const BOX_HEIGHT = 20
export const FONT_SIZE = { label: 12, word: 15 }

export type Measure = (text: string, font: keyof typeof FONT_SIZE) => number

/** For drawing without a font at hand. It errs on the wide side. */
export const estimateWidth: Measure = (text, font) =>
  [...text].reduce((sum, letter) => sum + (letter >= '\u1100' ? 1 : /[\p{Lu}mw@%]/u.test(letter) ? 0.78 : 0.6), 0) *
  FONT_SIZE[font]

export function isRightToLeft(words: readonly string[]): boolean {
  const lettered = words.filter((word) => /\p{L}/u.test(word))
  const reversed = lettered.filter((word) =>
    /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(word),
  )
  return reversed.length * 2 > lettered.length
}

/** A fold is no wider than a word: its first word stands over its last. */
export function foldText(words: readonly string[]): string {
  return words.length === 1 ? words[0] : `${words[0]}${words.length > 2 ? ' …' : ''}\n${words[words.length - 1]}`
}

/** How far a fold's second line lies under its first. */
export const FOLD_LINE_HEIGHT = 18

export function widestLine(text: string, measure: Measure): number {
  return Math.max(...text.split('\n').map((line) => measure(line, 'word')))
}

export interface Extent {
  /** Where the drawing starts, if something stands before the words, which start at 0. */
  left?: number
  width: number
  /** Words stand at y = 0, so this is negative: the baseline stays put when a tree grows. */
  top: number
  bottom: number
  rightToLeft: boolean
}
