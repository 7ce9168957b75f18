/** Two models that have each learnt from half of the imported trees, and so can doubt the other half. */
import type { Store } from './store'

export const CHECKERS = 2

/** The checker that has not seen this sentence. */
export const checkerOf = (sentence: number): number => sentence % CHECKERS

export class Checkers {
  constructor(private readonly store: Store) {}

  /** How many words the imported trees had when they were made, or null if there are none. */
  get words(): number | null {
    return this.store.value<number | null>('SELECT max(words) FROM checkers') ?? null
  }

  /** Each is a whole model, or an adaptation of the one that the user chose. */
  all(): Uint8Array[] {
    const rows = this.store.all<{ bytes: ArrayBuffer }>('SELECT bytes FROM checkers ORDER BY id')
    return rows.map(({ bytes }) => new Uint8Array(bytes))
  }

  replace(models: readonly Uint8Array[], words = 0): void {
    this.store.run('DELETE FROM checkers')
    models.forEach((bytes, id) =>
      this.store.run('INSERT INTO checkers VALUES (?, ?, ?)', id, words, Buffer.from(bytes)),
    )
  }
}
