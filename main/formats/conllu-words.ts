import { InputError } from '../../common/errors'
import { splitLines } from './encoding'

export interface TaggedWords {
  words: string[]
  /** XPOS, or UPOS where there is none; null where there is neither. */
  tags: (string | null)[]
  line: number
}

/** The syntactic words of a CoNLL-U file, as input for a parser. Multiword tokens and empty nodes are passed over. */
export function readConlluWords(text: string, file: string): TaggedWords[] {
  const sentences: TaggedWords[] = []
  let current: TaggedWords | null = null
  for (const [index, line] of splitLines(text).entries()) {
    if (line.trim() === '') current = null
    if (line.trim() === '' || line.startsWith('#')) continue
    const columns = line.split('\t')
    if (columns.length !== 10)
      throw new InputError(file, index + 1, `expected 10 columns between tabs, not ${columns.length}`)
    const [id, form, , upos, xpos] = columns
    if (/^\d+[-.]\d+$/.test(id)) continue
    if (!current) sentences.push((current = { words: [], tags: [], line: index + 1 }))
    if (id !== String(current.words.length + 1)) {
      throw new InputError(file, index + 1, `expected word ${current.words.length + 1}, not “${id}”`)
    }
    if (form === '') throw new InputError(file, index + 1, 'the word has no form')
    current.words.push(form)
    current.tags.push([xpos, upos].find((tag) => tag !== '_' && tag !== '') ?? null)
  }
  return sentences
}
