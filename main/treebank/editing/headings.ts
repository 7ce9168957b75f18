/**
 * The comments of a CoNLL-U sentence that are about more than that sentence. They stay at the head of their file, document or
 * paragraph when its first sentence is moved or removed.
 */
import type { SourceText } from '../../../common/content'
import { lineBreakOf } from '../formats/names'

const HEADINGS = {
  /** With any block that a blank line sets apart, such as a licence. */
  file: /^[\s\S]*(?:\r\n|\r(?!\n)|\n)[ \t]*(?:\r\n?|\n)|^#\s*global\.columns\b.*(?:\r\n?|\n)/gm,
  document: /^#\s*(?:newdoc\b|meta::|global\.(?!columns)).*(?:\r\n?|\n)/gm,
  paragraph: /^#\s*newpar(?:\b|_).*(?:\r\n?|\n)/gm,
}
export type Level = keyof typeof HEADINGS
export const LEVELS = Object.keys(HEADINGS) as Level[]

export const headingOf = (text: string, level: Level): string => text.match(HEADINGS[level])?.join('') ?? ''

export const withoutHeading = (text: string, level: Level): string => text.replace(HEADINGS[level], '')

/** It goes after the headings of the levels above it. */
export function withHeading(text: string, level: Level, heading: string): string {
  const above = LEVELS.slice(0, LEVELS.indexOf(level))
  const rest = [...above, level].reduce(withoutHeading, text)
  return above.map((own) => headingOf(text, own)).join('') + heading + rest
}

/** Starts a document at the sentence, renames the one that starts there, or with null joins it to the one before. */
export function withDocumentId(source: SourceText, id: string | null): string {
  const line = id === null ? '' : `# newdoc id = ${id}${lineBreakOf(source)}`
  const old = /^#\s*newdoc\b(?!_).*(?:\r\n?|\n)/m
  if (old.test(source.text)) return source.text.replace(old, () => line)
  return withHeading(source.text, 'document', line + headingOf(source.text, 'document'))
}
