/**
 * CoNLL-U as facts. A key is a row's id, a column and, for the columns that are lists, an item's name, with tabs between
 * them. A comment has `#` for its row.
 */
import { itemsOf } from '../../../common/dependency/items'
import { byHead, headOfArc } from '../../../common/dependency/enhanced-arcs'
import { BLANK, cycleThrough } from '../../../common/dependency/tree'
import { InputError } from '../../../common/errors'
import { readConllu, type ConlluSentence } from '../formats/conllu'
import type { Dialect, Facts } from './dialect'
import { isLost, type WordPlace } from './words'

const LISTS = ['FEATS', 'DEPS', 'MISC']
const SHAPE = ['HEAD', 'DEPREL', 'DEPS', 'empty nodes']
/** The enhanced arc that mirrors the basic one is kept as its suffix alone, so it follows whichever side moves that. */
const MIRROR = 'basic'
/** Comments that a blank line sets apart from the sentence, such as a licence. */
const PREAMBLE = /^[\s\S]*(?:\r\n|\r(?!\n)|\n)[ \t]*(?:\r\n?|\n)/
const PREAMBLE_KEY = '#\t\t'

const nameOf = (item: string): string => item.split('=', 1)[0].replace(/^#/, '').trim()
const byFeature = (a: string, b: string): number => (nameOf(a).toLowerCase() < nameOf(b).toLowerCase() ? -1 : 1)
const ORDERS: Record<string, (a: string, b: string) => number> = { FEATS: byFeature, DEPS: byHead }
/** An empty node's id has the number of them after its word, since one more or less changes which is which. */
const written = (id: string): string => id.replace(/\/\d+/, '')

function factsOf({ lines, columns }: ConlluSentence, preamble: string, places: readonly WordPlace[]): Facts {
  const facts: Facts = new Map(preamble ? [[PREAMBLE_KEY, preamble]] : [])
  const addItem = (prefix: string, item: string): void => {
    let key = `${prefix}\t${nameOf(item).replaceAll('\t', ' ')}\t`
    while (facts.has(key)) key += '+'
    facts.set(key, item)
  }
  const rows = lines.flatMap((line) => (line.startsWith('#') ? [] : [line.split('\t')]))
  const cellOf = (cells: string[], column: string): string => cells[columns.indexOf(column)]?.trim() || BLANK
  const emptiesAfter = (word: string): number => rows.filter((row) => cellOf(row, 'ID').startsWith(`${word}.`)).length
  const wordId = (word: string): string => places[Number(word) - 1]?.id ?? word
  const idOf = (id: string): string => {
    const [word, empty] = id.split('.')
    return empty ? `${wordId(word)}.${empty}/${emptiesAfter(word)}` : id.split('-').map(wordId).join('-')
  }

  for (const line of lines) if (line.startsWith('#')) addItem('#', line)
  for (const cells of rows) {
    const [own, basic] = [cellOf(cells, 'ID'), `${cellOf(cells, 'HEAD')}:${cellOf(cells, 'DEPREL')}`]
    const id = idOf(own)
    if (own.includes('.')) facts.set(`${id.split('.')[0]}\tempty nodes`, id.split('/')[1])
    for (const column of columns) {
      const [key, value] = [`${id}\t${column}`, cellOf(cells, column)]
      if (column === 'FORM') facts.set(key, cells[columns.indexOf(column)])
      else if (column === 'ID' || value === BLANK) continue
      else if (column === 'DEPS') {
        const mirror = itemsOf(value).find((arc) => `${arc}:`.startsWith(`${basic}:`))
        for (const arc of itemsOf(value)) {
          const moved = arc.replace(/^[^:]*/, idOf)
          facts.set(`${key}\t${arc === mirror ? MIRROR : moved}`, arc === mirror ? arc.slice(basic.length) : moved)
        }
      } else if (LISTS.includes(column)) for (const item of itemsOf(value)) addItem(key, item)
      else facts.set(key, column === 'HEAD' ? wordId(value) : value)
    }
  }
  return facts
}

function valueOf(key: string, facts: Facts): string | undefined {
  const [[id, column, item], value] = [key.split('\t'), facts.get(key)]
  if (column !== 'DEPS' || value === undefined) return value
  return item === MIRROR ? `${facts.get(`${id}\tHEAD`)}:${facts.get(`${id}\tDEPREL`) ?? BLANK}${value}` : value
}

/** By row and then by column, each cell as the list of its items. */
function tableOf(facts: Facts): Map<string, Map<string, string[]>> {
  const table = new Map<string, Map<string, string[]>>()
  for (const key of facts.keys()) {
    const [id, column] = key.split('\t', 2)
    if (id === '#' || column === 'empty nodes') continue
    const row = table.get(id) ?? new Map<string, string[]>()
    const value = (column === 'DEPS' ? valueOf(key, facts) : facts.get(key)) as string
    if (!row.get(column)?.push(value)) row.set(column, [value])
    table.set(id, row)
  }
  return table
}

/** A multiword token comes before its first word, and an empty node after its word. */
function rankOf(id: string): number {
  const [word, empty = 0] = id.split(/[./]/).map((part) => parseInt(part))
  return id.includes('-') ? word - 0.1 : word + empty / 10_000
}

function headsIn(facts: Facts): (number | null)[] {
  const heads: (number | null)[] = []
  for (const [key, value] of facts) if (/^\d+\tHEAD$/.test(key)) heads[parseInt(key) - 1] = Number(value)
  return Array.from(heads, (head) => head ?? null)
}

/** Counts what keeps heads from being a tree. A word may lack its head, as annotation may be under way. */
function flawsOf(heads: (number | null)[]): number {
  const roots = heads.filter((head) => head === 0).length
  return Math.max(0, roots - 1) + heads.filter((_, index) => cycleThrough(heads, index + 1)).length
}

export function conlluDialect(columns: string[]): Dialect {
  const sentenceIn = (text: string): ConlluSentence | null => {
    try {
      const sentences = readConllu(text, 'merge', undefined, columns)
      return sentences.length === 1 ? sentences[0] : null
    } catch (error) {
      if (error instanceof InputError) return null
      throw error
    }
  }
  const named = (id: string, facts: Facts): string =>
    facts.has(`${id}\tFORM`) ? `${written(id).replaceAll('x', '')} “${facts.get(`${id}\tFORM`)}”` : id

  return {
    format: 'conllu',
    read(text) {
      const preamble = PREAMBLE.exec(text)?.[0] ?? ''
      const sentence = sentenceIn(text.slice(preamble.length))
      return (
        sentence && {
          words: sentence.words.map(({ form }) => form),
          facts: (places) => factsOf(sentence, preamble, places),
        }
      )
    },

    wordsOf(text) {
      const forms = columns[0] === 'ID' && columns[1] === 'FORM' && text.match(/(?<=^\d+\t)[^\t\r\n]+/gm)
      return forms || (sentenceIn(text)?.words.map(({ form }) => form) ?? [])
    },

    write(facts, { ours, theirs }, theirText) {
      const [table, theirTable] = [tableOf(facts), tableOf(theirs)]
      const isWhole = (id: string): boolean => !isLost(id) && Boolean(table.get(id)?.has('FORM'))
      const rows: string[] = []
      for (const [id, row] of [...table].sort(([a], [b]) => rankOf(a) - rankOf(b))) {
        const heads = [...(row.get('HEAD') ?? []), ...(row.get('DEPS') ?? []).map(headOfArc)]
        if (!isWhole(id) || heads.some((head) => /[x/]|^undefined/.test(head) && !isWhole(head))) return null
        if (id.includes('.') && facts.get(`${id.split('.')[0]}\tempty nodes`) !== id.split('/')[1]) return null
        const cellOf = (column: string): string => {
          const items = [...new Set(row.get(column))].map((item) => (column === 'DEPS' ? written(item) : item))
          const [order, before] = [ORDERS[column], theirTable.get(id)?.get(column) ?? []]
          const wasSorted =
            order && before.every((item, at) => at === 0 || order(written(before[at - 1]), written(item)) <= 0)
          return (wasSorted ? items.sort(order) : items).join('|') || BLANK
        }
        rows.push(columns.map((column) => (column === 'ID' ? written(id) : cellOf(column))).join('\t'))
      }
      if (flawsOf(headsIn(facts)) > Math.max(flawsOf(headsIn(ours)), flawsOf(headsIn(theirs)))) return null
      const comments = [...facts].flatMap(([key, line]) =>
        key[0] === '#' && line !== facts.get(PREAMBLE_KEY) ? [line] : [],
      )
      const text = [...comments, ...rows].join(/\r\n?|\n/.exec(theirText)?.[0] ?? '\n')
      return sentenceIn(text) && (facts.get(PREAMBLE_KEY) ?? '') + text
    },

    isShape: (key) => key[0] !== '#' && SHAPE.includes(key.split('\t')[1]),

    placeOf(key, facts) {
      const [id, column] = key.split('\t')
      return id === '#' ? { place: 'Comment' } : { place: `${named(id, facts)} ${column}`, word: id.split(/[-.]/)[0] }
    },

    shown(key, facts) {
      const [column, value = ''] = [key.split('\t')[1], valueOf(key, facts)]
      if (column === 'HEAD' && key[0] !== '#') return value === '0' ? 'root' : named(value, facts)
      return column === 'DEPS' ? written(value) : value
    },
  }
}
