/** The columns that the word table can have. */
import type { CellChange } from '../../../../common/rewrites'

export type Field = Lowercase<CellChange['column']>

export interface Column {
  /** As the settings store it. */
  id: string
  title: string
  about?: string
  /** What it edits. A column without a field shows a figure from the model. */
  field?: Field
  /** For a column of one feature or one key of MISC, its name. */
  item?: string
}

const field = (id: Field, title: string): Column => ({ id, title, field: id })

export const FIELD_COLUMNS: Column[] = [
  field('form', 'Form'),
  field('lemma', 'Lemma'),
  field('upos', 'UPOS'),
  field('xpos', 'XPOS'),
  field('feats', 'Features'),
  field('head', 'Head'),
  field('deprel', 'Label'),
  field('deps', 'DEPS'),
  field('misc', 'MISC'),
]

export const FIGURE_COLUMNS: Column[] = [
  { id: 'confidence', title: 'Sure', about: 'The chance that the head and the label are both right' },
  { id: 'p-head', title: 'P(head)', about: 'The head’s posterior probability' },
  { id: 'p-label', title: 'P(label)', about: 'The label’s probability, given the head' },
  { id: 'confusion', title: 'Confusion', about: 'The entropy of the label’s distribution: higher is less sure' },
  { id: 'delta', title: 'Delta', about: 'The margin to the best tree without this arc' },
  { id: 'kdfix', title: 'KD-Fix', about: 'The share of 50 noisy copies of the model that choose this head' },
]

export const USUAL_COLUMNS = [...FIELD_COLUMNS.map(({ id }) => id), 'confidence']

export const itemColumn = (field: 'feats' | 'misc', item: string): Column => ({
  id: `${field}:${item}`,
  title: item,
  about: field === 'feats' ? `The feature ${item}` : `${item} in MISC`,
  field,
  item,
})

/** Whether it can be the name of a feature, or a key of MISC, and fits in the settings. */
export const isItemName = (name: string): boolean => /^[^\s=|]{1,90}$/.test(name)

export function itemColumnsIn(ids: readonly string[], field: 'feats' | 'misc'): Column[] {
  const names = ids.filter((id) => id.startsWith(`${field}:`)).map((id) => id.slice(field.length + 1))
  return [...new Set(names)].filter(isItemName).map((name) => itemColumn(field, name))
}

/**
 * The chosen columns in CoNLL-U's order. The form is always there. A key of MISC, such as a gloss, is read with the word
 * and so stands beside it, and the figures follow the arc that they are about.
 */
export function columnsOf(chosen: readonly string[] | null): Column[] {
  const ids = chosen ?? USUAL_COLUMNS
  const isChosen = ({ id }: Column): boolean => id === 'form' || ids.includes(id)
  const after: Record<string, Column[]> = {
    form: itemColumnsIn(ids, 'misc'),
    xpos: itemColumnsIn(ids, 'feats'),
    deprel: FIGURE_COLUMNS.filter(isChosen),
  }
  return FIELD_COLUMNS.flatMap((column) => [...(isChosen(column) ? [column] : []), ...(after[column.id] ?? [])])
}
