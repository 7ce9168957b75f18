/** The sentence boundaries that are decided by rule, before a tokenizer is asked. */
import { abbreviationKind, isTitle, opensSentences } from '../english'
import { EMOJI, isChinese } from './characters'
import type { Habits } from './habits'
import { isListMarker } from './lists'

export interface Token {
  form: string
  spaceAfter: boolean
}

export const isFinalMark = (form: string): boolean => /^\p{STerm}+$/u.test(form)
export const isEllipsis = (form: string): boolean => /^(?:\.{2,}|…+)$/.test(form)
const isEmoji = (form: string): boolean => EMOJI.exec(form)?.[0] === form

/** Languages disagree on which way a quote faces, so its spaces say whether it closes. */
function isCloser(tokens: readonly Token[], at: number): boolean {
  const { form, spaceAfter } = tokens[at]
  const isAttached = at > 0 && !tokens[at - 1].spaceAfter
  if (/^\p{Pe}$/u.test(form) || (form === '»' && spaceAfter)) return true
  return isAttached && (/^\p{Pf}$/u.test(form) || (spaceAfter && /^(?:["'\p{Pi}]|'')$/u.test(form)))
}

/** The place of the last token before `at` that is no closing quote, bracket or emoji. */
export function lastMarkBefore(tokens: readonly Token[], start: number, at: number): number {
  let place = at - 1
  while (place > Math.max(start, at - 20) && (isCloser(tokens, place) || isEmoji(tokens[place].form))) place--
  return place
}

/** The word at `at`, or after an opening quote or bracket there. */
export const openingWord = (tokens: readonly Token[], at: number): string =>
  (/^(?:["'`¿¡\p{Ps}\p{Pi}\p{Pf}]|``)$/u.test(tokens[at].form) ? (tokens[at + 1] ?? tokens[at]) : tokens[at]).form

export const spelt = (tokens: readonly Token[]): string =>
  tokens.map(({ form, spaceAfter }) => (spaceAfter ? `${form} ` : form)).join('')

/** Whether the sentence that began at `start` ends before token `at`. Undefined where the rules leave it open. */
export function ruledSentenceEnd(
  tokens: readonly Token[],
  start: number,
  at: number,
  habits: Habits,
): boolean | undefined {
  const { form: following } = tokens[at]
  if (at - start <= 3 && isListMarker(spelt(tokens.slice(start, at)).trimEnd())) return false
  if (/\p{L}$/u.test(tokens[at - 1].form) && /^\p{L}/u.test(following)) return undefined
  if (isCloser(tokens, at) || isEmoji(following) || /^[,;，、]$/.test(following)) return false

  const markAt = lastMarkBefore(tokens, start, at)
  const [mark, next] = [tokens[markAt].form, openingWord(tokens, at)]
  const isOpening = habits.isEnglish
    ? opensSentences(next)
    : /^\p{Lu}\p{Ll}/u.test(next) && habits.isUsuallyLowerCase(next)
  if (/\p{L}\.$/u.test(mark)) {
    if (!habits.isEnglish) return isTitle(mark.slice(0, -1)) && markAt === at - 1 ? false : undefined
    const kind = abbreviationKind(mark.slice(0, -1), ` ${spelt(tokens.slice(at, at + 3))}`)
    if (kind === 'leading' && markAt === at - 1) return false
    return kind && !/^\p{Lu}/u.test(next) ? false : isOpening || undefined
  }
  if (!isFinalMark(mark) && !isEllipsis(mark)) return undefined
  if (!/[.!?…]/.test(mark) && !habits.hasSeen(mark[0])) return !isFinalMark(following)
  // Chinese and Japanese shorten no word by a full stop.
  if (/^[.!?]$/.test(mark) && markAt === at - 1 && isChinese(next)) return true
  if (!tokens[at - 1].spaceAfter) return undefined
  if (mark === '.' && markAt < at - 1 && /^\p{Lu}/u.test(next)) return true
  return isOpening || undefined
}
