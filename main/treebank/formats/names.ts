/** What a file says of a sentence's identity: its id, and the document that it starts. */
import type { SourceText } from '../../../common/content'

const SENTENCE_ID = /^#[ \t]*sent_id[ \t]*=(.*)|\(ID\s+([^\s()]+)\s*\)/m
const NEW_DOCUMENT = /^#[ \t]*newdoc\b(?:[ \t]+id[ \t]*=(.*)|.*)/m

export function sentenceIdOf(text: string): string | null {
  const match = SENTENCE_ID.exec(text)
  return (match?.[1] ?? match?.[2])?.trim() || null
}

/** The id of the document that starts with this sentence. It is empty for one without an id, and null if none starts. */
export function documentIdOf(text: string): string | null {
  const match = NEW_DOCUMENT.exec(text)
  return match && (match[1] ?? '').trim()
}

export const lineBreakOf = ({ text, after }: SourceText): string => /\r\n?|\n/.exec(text + after)?.[0] ?? '\n'

export const withLineBreaks = (text: string, lineBreak: string): string => text.replace(/\r\n?|\n/g, lineBreak)
