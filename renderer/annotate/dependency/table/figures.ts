import { formatDelta, percent } from '../../../shared/doubt'
import type { ArcEditor } from '../editor.svelte'
import type { Column } from './columns'
import type { Row } from './rows'

/** What the model says of a word's arc. It is empty where the model has nothing to say. */
export function figureAt(editor: ArcEditor, row: Row, { id }: Column): string {
  if (row.kind !== 'word') return ''
  const index = Number(row.id) - 1
  const shown = (value: number | null | undefined, format = percent): string =>
    typeof value === 'number' ? format(value) : ''
  if (id === 'confidence') return editor.previewed === null ? shown(editor.looks[index]?.confidence) : ''
  if (id === 'p-head') return shown(editor.scoresOf(index)?.head)
  if (id === 'p-label') return shown(editor.scoresOf(index)?.label)
  if (id === 'confusion') return shown(editor.scoresOf(index)?.confusion, (value) => value.toFixed(2))
  const { delta, kdfix } = editor.session.methods
  return id === 'delta' ? shown(delta?.[index], formatDelta) : shown(kdfix?.[index])
}
