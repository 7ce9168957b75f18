/** Finds sentences by what their files call them: their own ids, and those of the documents that they start. */
import { namesOf, type Sentences, type StoredSentence } from './sentences'
import type { Store } from './store'

export class Names {
  constructor(
    private readonly store: Store,
    private readonly sentences: Sentences,
  ) {}

  /** The sentence that has this id in its file. */
  named(name: string): StoredSentence | null {
    const id = this.store.value<number>(
      'SELECT id FROM sentences INDEXED BY sentences_by_name WHERE name = ? AND gone = 0 LIMIT 1',
      name,
    )
    return id === undefined ? null : this.sentences.byId(id)
  }

  /** The sentences whose id in their file has this in it. An exact match comes first. */
  withNameLike(part: string, most: number): number[] {
    const rest = `FROM sentences INDEXED BY sentences_by_name WHERE name NOTNULL AND gone = 0 AND instr(lower(name), lower(?1))
      ORDER BY name <> ?1, length(name), name LIMIT ?2`
    return this.store.column('id', rest, part, most)
  }

  /** Those that start a document within their file, in order. */
  headings(): { id: number; heading: string }[] {
    const positions = this.sentences.positions()
    return this.store
      .all<{ id: number; heading: string }>(
        'SELECT id, heading FROM sentences INDEXED BY sentences_with_heading WHERE gone = 0 AND heading NOTNULL',
      )
      .sort((a, b) => positions[a.id] - positions[b.id])
  }

  /** For a project from before these were stored. */
  readNames(): void {
    for (const { id, source } of this.sentences.each(this.store.column('id', 'FROM sentences')))
      this.store.run('UPDATE sentences SET name = ?, heading = ? WHERE id = ?', ...namesOf(source), id)
  }
}
