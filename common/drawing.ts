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

export interface Extent {
  width: number
  /** Words stand at y = 0, so this is negative: the baseline stays put when a tree grows. */
  top: number
  bottom: number
  rightToLeft: boolean
}
