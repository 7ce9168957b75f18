/** The project's own copy of its model, in the versions that learning has made. */
import type { ModelVersion } from '../../common/queue'
import type { Store } from './store'

const VERSIONS_KEPT = 4
const COLUMNS = 'id, made_at AS madeAt, trees, words, base'

export interface StoredVersion extends ModelVersion {
  words: number
  /**
   * Null if this version is a whole model, trained on the project alone. Otherwise it is an adaptation, and this is the
   * id of the version that it adapts, or 0 if it adapts the model that the user chose.
   */
  base: number | null
}

export class Versions {
  constructor(private readonly store: Store) {}

  /** Latest first. */
  list(): StoredVersion[] {
    return this.store.all(`SELECT ${COLUMNS} FROM versions ORDER BY id DESC`)
  }

  /** The latest that is a whole model. */
  own(): StoredVersion | undefined {
    return this.list().find(({ base }) => base === null)
  }

  /**
   * The keys of the trees that a version has learnt, apart from its base's. Each starts with its sentence's id. It is null for a
   * version from before they were kept.
   */
  seen(id: number): string[] | null {
    return JSON.parse(this.store.value<string | null>('SELECT seen FROM versions WHERE id = ?', id) ?? 'null')
  }

  bytes(id: number): Uint8Array {
    return new Uint8Array(this.store.value<ArrayBuffer>('SELECT bytes FROM versions WHERE id = ?', id) as ArrayBuffer)
  }

  add({ trees, words, base }: Omit<StoredVersion, 'id' | 'madeAt'>, bytes: Uint8Array, seen?: string[]): void {
    const sql = 'INSERT INTO versions (made_at, trees, words, base, bytes, seen) VALUES (?, ?, ?, ?, ?, ?)'
    this.store.run(
      sql,
      new Date().toISOString(),
      trees,
      words,
      base,
      Buffer.from(bytes),
      seen ? JSON.stringify(seen) : null,
    )
    const kept = this.list().slice(0, VERSIONS_KEPT)
    const ids = JSON.stringify(kept.flatMap(({ id, base }) => [id, base ?? 0]))
    this.store.run('DELETE FROM versions WHERE id NOT IN (SELECT value FROM json_each(?))', ids)
  }

  /** Drops the versions that are later than this one. An id of 0 drops them all. */
  dropAfter(id: number): void {
    this.store.run('DELETE FROM versions WHERE id > ?', id)
  }
}
