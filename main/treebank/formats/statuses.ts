/** A sentence's acceptance and its note as comments, so that they can travel with its file. */
import type { SourceText } from '../../../common/content'
import { lineBreakOf } from './names'

export interface SharedStatus {
  status: 'accepted' | 'unseen' | null
  note: string | null
}

export const NO_STATUS: SharedStatus = { status: null, note: null }

/** In CoNLL-U they stand among the sentence's comments. In brackets they follow the tree on its last line. */
const COMMENTS = {
  conllu: /^# treesure_(status|note) = (.*)(?:\r\n?|\n)/gm,
  brackets: / \/\* treesure_(status|note) = (.*?) \*\//g,
}
export type Format = keyof typeof COMMENTS

export function sharedStatusOf(format: Format, source: SourceText): SharedStatus {
  const text = format === 'conllu' ? source.text : source.after
  if (!text.includes('treesure_')) return NO_STATUS
  const values = Object.fromEntries([...text.matchAll(COMMENTS[format])].map(([, name, value]) => [name, value.trim()]))
  const { status, note } = values
  return { status: status === 'accepted' || status === 'unseen' ? status : null, note: note || null }
}

export const isSameStatus = (a: SharedStatus, b: SharedStatus): boolean => a.status === b.status && a.note === b.note

export function withSharedStatus<Source extends SourceText>(
  format: Format,
  source: Source,
  shared: SharedStatus,
): Source {
  if (isSameStatus(shared, sharedStatusOf(format, source))) return source
  const comments = (['status', 'note'] as const).flatMap((name) =>
    shared[name] === null ? [] : [`treesure_${name} = ${shared[name]}`],
  )
  const lineBreak = lineBreakOf(source)
  if (format === 'conllu') {
    const lines = comments.map((comment) => `# ${comment}${lineBreak}`).join('')
    return { ...source, text: source.text.replace(COMMENTS.conllu, '').replace(/^(?=[^#\s])/m, () => lines) }
  }
  // Without a line break after them, they would be read as the start of the next tree.
  const rest = source.after.replace(COMMENTS.brackets, '')
  const after = comments.length === 0 || rest.includes('\n') ? rest : `${rest}\n`
  return { ...source, after: comments.map((comment) => ` /* ${comment} */`).join('') + after }
}

/** A note has to fit in a comment of either format. */
export const tidyNote = (note: string): string => note.replace(/\s+/g, ' ').replaceAll('*/', '* /').trim()
