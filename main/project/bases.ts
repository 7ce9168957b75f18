/** What each source file held when the project last read or wrote it: the common ancestor for a three-way merge. */
import { deflateRawSync, inflateRawSync } from 'node:zlib'
import type { Source, SourceText } from '../../common/content'
import { damagedProject } from './storage-error'
import type { Store } from './store'

export interface BaseSentence extends SourceText {
  /** The id of the project's sentence. */
  row: number
  /** At this revision the project's sentence is written just so. It is -1 if there was no such revision. */
  revision: number
  /** What the file holds in place of the text: a conflict between git's markers, or the other side of a stretch. */
  marked?: string
  /** The key of the stretch in conflict that it is part of. The first of them has all that the file holds for it. */
  stretch?: string
}

export interface Base {
  columns?: string[]
  /** If the file has git's markers, how many conflicts they came to. */
  markers?: number
  sentences: BaseSentence[]
}

/** A run of the parent's sentences, or a sentence of its own. */
type Piece = [from: number, count: number] | BaseSentence

const PIECES_IN_A_PART = 2000

/** The sentence as its file has it, before any repair. */
export const fileTextOf = ({ before, text, after, repair }: Source): SourceText => ({
  before,
  text: repair?.to === text ? repair.from : text,
  after,
})

/** A base never changes, as a merge that was undone is made again from two earlier ones. Each is stored as its differences from the last. */
export class Bases {
  constructor(
    private readonly store: Store,
    private readonly path: string,
  ) {}

  /** A sentence is shared with the parent if it is the very object that `read` gave. */
  add({ sentences, ...about }: Base, parent?: { id: number; base: Base }): number {
    const places = new Map(parent?.base.sentences.map((sentence, at) => [sentence, at]))
    const pieces: Piece[] = []
    for (const sentence of sentences) {
      const [at, last] = [places.get(sentence), pieces.at(-1)]
      if (Array.isArray(last) && last[0] + last[1] === at) last[1]++
      else pieces.push(at === undefined ? sentence : [at, 1])
    }
    const id = this.store.run(
      'INSERT INTO bases (parent, about) VALUES (?, ?)',
      parent?.id ?? null,
      JSON.stringify(about),
    )
    for (let from = 0; from < pieces.length; from += PIECES_IN_A_PART) {
      const bytes = deflateRawSync(JSON.stringify(pieces.slice(from, from + PIECES_IN_A_PART)), { level: 1 })
      this.store.run('INSERT INTO base_parts (base, bytes) VALUES (?, ?)', id, bytes)
    }
    return id
  }

  read(id: number): Base {
    const sql = `WITH RECURSIVE line AS (SELECT * FROM bases WHERE id = ? UNION
      SELECT bases.* FROM bases JOIN line ON bases.id = line.parent) SELECT id, about FROM line ORDER BY id`
    const line = this.store.all<{ id: number; about: string }>(sql, id)
    let sentences: BaseSentence[] = []
    for (const { id: own } of line) {
      const [parent, next] = [sentences, [] as BaseSentence[]]
      for (const piece of this.piecesOf(own)) {
        if (!Array.isArray(piece)) next.push(piece)
        else for (let at = piece[0]; at < piece[0] + piece[1]; at++) next.push(parent[at])
      }
      sentences = next
    }
    return { ...JSON.parse(line[line.length - 1].about), sentences }
  }

  columnsOf(id: number): Base['columns'] {
    return JSON.parse(this.store.value('SELECT about FROM bases WHERE id = ?', id) as string).columns
  }

  private piecesOf(id: number): Piece[] {
    const parts = this.store.all<{ bytes: ArrayBuffer }>('SELECT bytes FROM base_parts WHERE base = ? ORDER BY id', id)
    try {
      return parts.flatMap(({ bytes }) => JSON.parse(inflateRawSync(new Uint8Array(bytes)).toString()) as Piece[])
    } catch {
      throw damagedProject(this.path)
    }
  }
}
