/** A sentence as the rows of the word table. */
import { BLANK, tagsOf } from '../../../../common/dependency/tree'
import type { SentenceView } from '../../../../common/views'
import type { Column, Field } from './columns'
import { valueIn } from '../../../../common/dependency/items'

export interface Row extends Record<Field, string> {
  id: string
  kind: 'word' | 'token' | 'empty'
}

export const KIND_NAMES: Record<Row['kind'], string> = {
  word: 'word',
  token: 'multiword token',
  empty: 'empty node',
}

/** Besides these, a multiword token may have the one feature `Typo`. */
const TOKEN_FIELDS: Field[] = ['form', 'misc']

export function rowsOf({ sheet, annotation }: Pick<SentenceView<'dependency'>, 'sheet' | 'annotation'>): Row[] {
  return (sheet?.rows ?? []).map((row) => {
    const kind = row.id.includes('-') ? 'token' : row.id.includes('.') ? 'empty' : 'word'
    // A CoNLL-U Plus file may lack columns that the annotation has.
    const word = kind === 'word' ? annotation.words[Number(row.id) - 1] : undefined
    return { ...row, ...(word && tagsOf(word)), kind, head: String(word?.head ?? BLANK), deprel: word?.deprel ?? BLANK }
  })
}

/** Gives the earlier row wherever nothing in it has changed, so that it is not drawn again. */
export function reusing(earlier: Row[], rows: Row[]): Row[] {
  const isSame = (a: Row, b?: Row): boolean => (Object.keys(a) as (keyof Row)[]).every((key) => a[key] === b?.[key])
  return rows.map((row, at) => (isSame(row, earlier[at]) ? earlier[at] : row))
}

/** The index of the row's word, or of the first that a multiword token covers. */
export const wordOf = ({ id, kind }: Row): number | null => (kind === 'empty' ? null : parseInt(id) - 1)

/** Whether CoNLL-U allows a value here. A stray value that a file brought can be edited too, so that it can be cleared. */
export function isEditable(row: Row, column: Column): boolean {
  const { field, item } = column
  if (!field) return false
  if (row.kind === 'token')
    return TOKEN_FIELDS.includes(field) || item === 'Typo' || (valueAt(row, column) !== BLANK && field !== 'deps')
  return row.kind === 'word' || (field !== 'head' && field !== 'deprel')
}

export function whyNotEditable(row: Row, column: Column): string {
  return column.field
    ? `The ${KIND_NAMES[row.kind]} ${row.id} cannot have a value under ${column.title}.`
    : `${column.title} is the model’s figure, and cannot be edited.`
}

export function valueAt(row: Row, { field, item }: Column): string {
  return !field ? BLANK : item ? valueIn(row[field], item) : row[field]
}
