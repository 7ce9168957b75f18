/** A dependency tree as folding sees it, and the smaller tree that is left in sight. */
import { ancestorsOf, type Hierarchy, type Sight } from '../sight'
import { ROOT, type Attachment } from './tree'

export function hierarchyOfArcs(words: readonly Attachment[]): Hierarchy {
  const parents = words.map(({ head }) => (head ?? ROOT) - 1)
  const spans = words.map((_, index) => ({ start: index, end: index + 1 }))
  const isOnCycle = words.map((_, index) => {
    const above = ancestorsOf(parents, index)
    for (const head of above)
      spans[head] = { start: Math.min(spans[head].start, index), end: Math.max(spans[head].end, index + 1) }
    return above.includes(index)
  })
  const anchors = spans.map((span, index) =>
    span.end - span.start > 1 && !isOnCycle[index] ? { key: String(index), ...span } : null,
  )
  return { parents, anchors }
}

export function wordsOfFold(forms: readonly string[], { standIns }: Sight, fold: number): string[] {
  return forms.filter((_, index) => standIns[index] === fold)
}

/** The indices of the words in sight, and their arcs numbered among themselves. The root of the sight has no head. */
export function wordsInSight<Word extends Attachment>(
  words: readonly Word[],
  { root, standIns }: Sight,
): { indices: number[]; words: Word[] } {
  const indices = [...words.keys()].filter((index) => standIns[index] === index)
  const ids = new Map(indices.map((index, at) => [index + 1, at + 1]))
  const headOf = (index: number, { head }: Word): number | null =>
    head === null ? null : index === root ? ROOT : (ids.get(head) ?? ROOT)
  return { indices, words: indices.map((index) => ({ ...words[index], head: headOf(index, words[index]) })) }
}
