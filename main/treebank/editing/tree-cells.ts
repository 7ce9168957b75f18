/** Sets many of the words' tags, heads and labels at once, as a paste into the word table does. */
import type { Content } from '../../../common/content'
import type { DependencyAnnotation } from '../../../common/dependency/annotation'
import { runArcCommand, type ArcCommand } from '../../../common/dependency/commands'
import { BLANK, cycleThrough, ROOT, type TagField } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import type { CellChange } from '../../../common/rewrites'

/** Whether the cell is part of the annotation, and not of the stored text alone. */
export const isTreeCell = ({ row, column }: CellChange): boolean =>
  /^\d+$/.test(row) && column !== 'FORM' && column !== 'DEPS' && column !== 'MISC'

/** Each cell is pinned or fixed as if it had been set by itself. */
export function withTreeCells(
  { annotation: before, words: forms }: Content<'dependency'>,
  cells: CellChange[],
): DependencyAnnotation {
  const stray = cells.find(({ row }) => !before.words[Number(row) - 1])
  if (stray) throw new UserError(`The sentence has no word ${stray.row}.`)
  const heads = cells.filter(({ column }) => column === 'HEAD')
  let annotation = withHeads(before, heads)
  for (const { row, column, value } of cells) {
    const word = Number(row)
    const { head } = annotation.words[word - 1]
    const run = (command: ArcCommand): void => void (annotation = runArcCommand(annotation, command, forms).annotation)
    if (column !== 'HEAD' && column !== 'DEPREL')
      run({ type: 'tag', word, field: column.toLowerCase() as TagField, value })
    else if (head === null && value === BLANK) {
      if (column === 'DEPREL') annotation.words[word - 1].deprel = BLANK
    } else
      run(column === 'HEAD' ? { type: 'attach', word, head: head ?? ROOT } : { type: 'label', word, deprel: value })
  }
  return { ...annotation, accepted: false, unseen: undefined }
}

/** All heads change together, since the way from one tree to another may lead through a cycle. */
function withHeads(annotation: DependencyAnnotation, cells: CellChange[]): DependencyAnnotation {
  const words = annotation.words.map((word) => ({ ...word }))
  let { validated } = annotation
  for (const { row, value } of cells) {
    const [index, head] = [Number(row) - 1, value === BLANK ? null : Number(value)]
    if (head !== null && head > words.length) throw new UserError(`The sentence has no word ${head}.`)
    if (head === index + 1) throw new UserError(`Word ${head} cannot be its own head.`)
    if (head === words[index].head) continue
    words[index] = { ...words[index], head, pinned: undefined }
    validated = Math.min(validated, index)
  }
  // As after a single new head, what was validated beyond the first change stays fixed, as pins.
  for (let index = validated; index < annotation.validated; index++)
    if (words[index].head === annotation.words[index].head)
      words[index] = { ...words[index], pinned: 'arc', predicted: undefined }

  const heads = words.map(({ head }) => head)
  const roots = heads.flatMap((head, index) => (head === ROOT ? [index + 1] : []))
  for (const word of cells.map(({ row }) => Number(row))) {
    const cycle = cycleThrough(heads, word)
    if (cycle) throw new UserError(`The heads of words ${cycle.join(', ')} would form a cycle.`)
    if (roots.length > 1 && roots.includes(word))
      throw new UserError(`Words ${roots.join(' and ')} would all be roots.`)
  }
  return { ...annotation, words, validated }
}
