/** From a sentence's matchings to the hits that are listed. */
import type { Content } from '../../../common/content'
import { sameValue } from '../../../common/edit'
import { nameOfPart } from '../../../common/parts'
import type { Cluster, SearchFinding } from '../../../common/queue'
import { graphOf, nameOfNode } from './grew/graph'
import type { Binding } from './query'

/** Where a name of the pattern stands. */
export type Place = Pick<SearchFinding, 'part' | 'note' | 'emptyNode'>

/** A finding within one sentence. It has `places` if it is for one matching. */
export type Hit = Omit<SearchFinding, 'position' | 'revision'> & { places?: Record<string, Place> }

/** The anchor of a dependency tree, or the outer bracket of a constituency tree. */
export const WHOLE = -1

export function placeOf(sentence: Content, part: number): Place {
  if (part >= 0) return { part, note: nameOfPart(sentence.annotation, part, sentence.words) }
  const node = part < WHOLE && graphOf(sentence as Content<'dependency'>).nodes.find((own) => own.part === part)
  return node ? { part: null, note: nameOfNode(node), emptyNode: node.id } : { part: null, note: 'the whole tree' }
}

export function hitAt(sentence: Content, part: number, binding: Binding): Hit {
  const { stretch } = binding
  const marked = [...new Set(stretch?.parts ?? binding.values())].filter((own) => own >= 0)
  return { ...placeOf(sentence, part), ...(stretch && { note: stretch.note }), marked }
}

/** Gives each part that a matching has its hit at once, in order. */
export function hitsByPart(
  sentence: Content,
  bindings: Iterable<Binding>,
  partOf: (binding: Binding) => number | undefined,
): Map<number, Hit> {
  const hits = new Map<number, Hit>()
  for (const binding of bindings) {
    const part = partOf(binding)
    if (part === undefined) continue
    const hit = hits.get(part) ?? hitAt(sentence, part, binding)
    hits.set(part, hit)
    hit.matchings = (hit.matchings ?? 0) + 1
    if (!binding.cluster) continue
    const cluster = (hit.clusters ??= []).find(({ values }) => sameValue(values, binding.cluster))
    if (cluster) cluster.matchings++
    else hit.clusters.push({ values: binding.cluster, matchings: 1 })
  }
  return new Map([...hits].sort(([a], [b]) => a - b))
}

/** Adds up the findings of a search, as they come. */
export class Tally {
  hits = 0
  matchings = 0
  private readonly byValues = new Map<string, Cluster>()

  add({ matchings = 1, clusters = [] }: SearchFinding): void {
    this.hits++
    this.matchings += matchings
    for (const { values, matchings } of clusters) {
      const key = JSON.stringify(values)
      const known = this.byValues.get(key) ?? { hits: 0, matchings: 0 }
      this.byValues.set(key, { values, hits: known.hits + 1, matchings: known.matchings + matchings })
    }
  }

  /** The largest come first. */
  clusters(by: 'hits' | 'matchings'): Cluster[] {
    const order = new Intl.Collator('en', { numeric: true })
    return [...this.byValues.values()].sort(
      (a, b) => b[by] - a[by] || order.compare(a.values.join('\t'), b.values.join('\t')),
    )
  }
}
