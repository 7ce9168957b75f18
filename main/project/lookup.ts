/**
 * Two tables that are derived from the sentences. `terms` has each sentence's words, labels and tags, so that a search
 * can skip sentences that cannot match. `inventory` counts the values that each field has had, for completion.
 */
import type { Content } from '../../common/content'
import { BLANK } from '../../common/dependency/tree'
import { sameValue } from '../../common/edit'
import { labelsOf, type FieldValue } from '../../common/parts'
import type { InventoryField } from '../../common/queue'
import type { Store } from './store'

const MOST_OFFERED = 5000
/** This many rows of the index are read in a few milliseconds. */
const STRETCH = 1000
/** A tree that was accepted in bulk is still only a prediction. */
const IS_GOLD = `gone = 0 AND (status = 'accepted' AND NOT unseen
  OR status = 'imported' AND document IN (SELECT id FROM documents WHERE teaches))`

type TermLists = readonly (readonly string[])[]

function termConditions(lists: TermLists): { sql: string; values: string[] } {
  const used = lists.filter(({ length }) => length <= 20).slice(0, 5)
  return {
    sql: used.map((terms) => ` AND (${terms.map(() => 'instr(terms, ?)').join(' OR ')})`).join(''),
    values: used.flat().map((term) => `\n${term}\n`),
  }
}

function annotatedValuesOf({ words, annotation }: Content): FieldValue[] {
  return words.map((form): FieldValue => ['form', form]).concat(labelsOf(annotation))
}

/** Lists the values that only a CoNLL-U source has: the names of its comments, and its MISC items. */
function sourceValuesOf({ source }: Content): FieldValue[] {
  const misc = source?.columns?.indexOf('MISC')
  if (!source || misc === undefined) return []
  return source.text.split(/[\r\n]+/).flatMap((line): FieldValue[] => {
    const name = /^#\s*([^=]{1,40}?)\s*=/.exec(line)?.[1]
    if (line.startsWith('#')) return name ? [['comment', name]] : []
    return (line.split('\t')[misc] ?? BLANK).split('|').map((item) => ['misc', item])
  })
}

const isValue = ([, value]: FieldValue): boolean => value !== BLANK && value !== ''

const inventoryValuesOf = (content: Content): FieldValue[] =>
  [...annotatedValuesOf(content), ...sourceValuesOf(content)].filter(isValue)

export class Lookup {
  constructor(private readonly store: Store) {}

  index(id: number, content: Content): void {
    const terms = new Set(
      annotatedValuesOf(content).flatMap(([field, value]) => (field === 'feats' ? value.split('|') : value)),
    )
    this.store.run('INSERT OR REPLACE INTO terms VALUES (?, ?)', id, `\n${[...terms].join('\n')}\n`)
  }

  /**
   * Gives the ids of the sentences that have a term from each list, in no order. Long lists and all but the first few
   * are ignored, so it may give more. Sentences that are `gone` are among them too.
   */
  having(lists: TermLists): number[] {
    const { sql, values } = termConditions(lists)
    return this.store.column('sentence', `FROM terms WHERE 1${sql}`, ...values)
  }

  /** The same for gold sentences alone, from one stretch of the index at a time, so that the caller can pause or stop. */
  *goldHaving(lists: TermLists): Generator<number[]> {
    const { sql, values } = termConditions(lists)
    const rest = `FROM terms CROSS JOIN sentences ON sentences.id = sentence
      WHERE sentence > ? AND sentence <= ?${sql} AND ${IS_GOLD} ORDER BY sentence`
    const last = this.store.value<number>('SELECT max(sentence) FROM terms') ?? 0
    for (let from = 0; from < last; from += STRETCH)
      yield this.store.column('sentence', rest, from, from + STRETCH, ...values)
  }

  count(contents: Iterable<Content>): void {
    const counts = new Map<string, number>()
    for (const content of contents)
      for (const [field, value] of inventoryValuesOf(content))
        counts.set(`${field} ${value}`, (counts.get(`${field} ${value}`) ?? 0) + 1)
    for (const [key, count] of counts) this.add(key, count)
  }

  /** Adds what a person's edit brought in. A model's guesses count once they are accepted. */
  learn(before: Content, after: Content): void {
    const isAsBefore = sameValue(before.words, after.words) && sameValue(before.annotation, after.annotation)
    const keysOf = (content: Content): string[] =>
      (isAsBefore ? sourceValuesOf(content).filter(isValue) : inventoryValuesOf(content)).map(
        ([field, value]) => `${field} ${value}`,
      )
    const known = new Set(
      after.annotation.held && !before.annotation.held && !after.annotation.unseen ? [] : keysOf(before),
    )
    for (const key of new Set(keysOf(after))) if (!known.has(key)) this.add(key, 1)
  }

  /** Gives a field's values, commonest first. */
  inventory(field: InventoryField): string[] {
    return this.store.column(
      'value',
      'FROM inventory WHERE field = ? ORDER BY count DESC, value LIMIT ?',
      field,
      MOST_OFFERED,
    )
  }

  private add(key: string, count: number): void {
    const cut = key.indexOf(' ')
    const sql = 'INSERT INTO inventory VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count'
    this.store.run(sql, key.slice(0, cut), key.slice(cut + 1), count)
  }
}
