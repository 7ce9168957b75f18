/** Which documents a project has, which sentences each has, and in what order. */
import { longestRise } from '../treebank/sequences'
import { NO_SCORES, type Sentences } from './sentences'
import type { Store } from './store'

/** A document, and the ids of its sentences. */
export interface Shelf {
  document: number
  rows: number[]
}

/**
 * The place of every row, in a form that the history can keep: ids mostly follow each other, so they are given as runs. It
 * has the rows that are gone too, since an earlier step may bring one back in its place.
 */
export interface Layout {
  documents: number[]
  runs: [firstId: number, count: number, document: number, gone: number][]
}

interface Place {
  id: number
  document: number
  gone: number
}

/** Sort keys that would be closer than this are all made anew. */
const LEAST_GAP = 1e-6

/** As many of the sort keys as can be are kept, so that moving a sentence writes one row. */
function risingKeys(old: readonly number[]): number[] {
  const keys = [...old]
  let previous = -1
  for (const next of [...longestRise(old), old.length]) {
    const count = next - previous
    const low = old[previous] ?? old[next] - count
    const gap = next < old.length ? (old[next] - low) / count : 1
    if (count > 1 && gap < LEAST_GAP) return old.map((_, at) => at)
    for (let at = 1; at < count; at++) keys[previous + at] = low + at * gap
    previous = next
  }
  return keys
}

export class Arrangement {
  constructor(
    private readonly store: Store,
    private readonly sentences: Sentences,
    private readonly onRemoved: (document: number) => void,
  ) {}

  shelves(): Shelf[] {
    const shelves = new Map(this.documents().map((document) => [document, { document, rows: [] as number[] }]))
    for (const { id, document, gone } of this.places()) if (!gone) shelves.get(document)?.rows.push(id)
    return [...shelves.values()]
  }

  /** In order, with those that are gone. */
  everyRowOf(document: number): number[] {
    const rest = 'FROM sentences INDEXED BY sentences_in_order WHERE gone IN (0, 1) AND document = ? ORDER BY position'
    return this.store.column('id', rest, document)
  }

  /** Whatever is not listed goes. This belongs inside a step's `rearrange`. */
  arrange(shelves: readonly Shelf[]): void {
    const places = shelves.flatMap(({ document, rows }) => rows.map((id) => ({ id, document, gone: 0 })))
    this.write(
      shelves.map(({ document }) => document),
      places,
    )
  }

  layout(): Layout {
    const runs: Layout['runs'] = []
    for (const { id, document, gone } of this.places()) {
      const run = runs.at(-1)
      if (run && run[0] + run[1] === id && run[2] === document && run[3] === gone) run[1]++
      else runs.push([id, 1, document, gone])
    }
    return { documents: this.documents(), runs }
  }

  /** Gives the sentences that it has moved or brought back. */
  restore({ documents, runs }: Layout): number[] {
    const places = runs.flatMap(([first, length, document, gone]) =>
      Array.from({ length }, (_, at) => ({ id: first + at, document, gone })),
    )
    return this.write(documents, places)
  }

  private documents(): number[] {
    return this.store.column('id', 'FROM documents WHERE rank NOTNULL ORDER BY rank')
  }

  private places(): (Place & { key: number })[] {
    const sql =
      'SELECT json_group_array(json_array(id, document, gone, position)) FROM sentences INDEXED BY sentences_in_order'
    const rows: number[][] = JSON.parse(this.store.value(sql) as string)
    return rows.map(([id, document, gone, key]) => ({ id, document, gone, key })).sort((a, b) => a.key - b.key)
  }

  /** A row that is not among the places is gone, and stays behind the one that it follows now. */
  private write(documents: readonly number[], places: readonly Place[]): number[] {
    const { store } = this
    const [current, listed] = [this.places(), new Set(places.map(({ id }) => id))]
    const followers = new Map<number, Place[]>([[0, []]])
    let leader = 0
    for (const { id, document } of current) {
      if (listed.has(id)) leader = id
      else if (!followers.get(leader)?.push({ id, document, gone: 1 }))
        followers.set(leader, [{ id, document, gone: 1 }])
    }
    const all = (followers.get(0) as Place[]).concat(places.flatMap((own) => [own, ...(followers.get(own.id) ?? [])]))
    const byId = new Map(current.map((place) => [place.id, place]))
    const olds = all.map(({ id }) => byId.get(id) as (typeof current)[number])
    const keys = risingKeys(olds.map(({ key }) => key))

    const touched: number[] = []
    all.forEach(({ id, document, gone }, at) => {
      const old = olds[at]
      if (old.key === keys[at] && old.document === document && old.gone === gone) return
      const scores = old.gone === gone ? '' : `, gone = ${Number(gone > 0)}, generation = 0, ${NO_SCORES}`
      store.run(`UPDATE sentences SET position = ?, document = ?${scores} WHERE id = ?`, keys[at], document, id)
      if (!gone) touched.push(id)
    })
    const sql = 'UPDATE documents SET rank = (SELECT key FROM json_each(?) WHERE value = documents.id)'
    const before = this.documents()
    if (documents.join() !== before.join()) store.run(sql, JSON.stringify(documents))
    this.sentences.forgetOrder()
    for (const document of before) if (!documents.includes(document)) this.onRemoved(document)
    return touched
  }
}
