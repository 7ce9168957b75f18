/** What can be compared, or clustered by: a feature, a comment's value, or a measure. */
import { commentValue } from '../../formats/conllu'
import type { Scanner } from '../scanner'
import { featureOf } from './features'
import type { Edge, Graph, Node } from './graph'
import { MEASURES } from './measures'
import type { Bound, Use } from './names'
import { FEATURE, NAME, REFERENCE, takeQuoted } from './tokens'

export interface Operand {
  uses: Use[]
  isMeasure?: boolean
  valueIn(bound: Bound, graph: Graph): string | undefined
}

export const readName = (scanner: Scanner, as?: Use['as']): Use => ({
  at: scanner.position,
  name: scanner.expect(NAME, as === 'edge' ? 'the name of an arc' : 'the name of a word')[0],
  as,
})

export const numberIn = (value: string): number =>
  /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value) ? Number(value) : NaN

/** A key with a space in it, such as `newdoc id`, is quoted. */
export function readMetadata(scanner: Scanner): Operand {
  const key = takeQuoted(scanner) ?? scanner.expect(FEATURE, 'the name of a comment')[0]
  return { uses: [], valueIn: (_, { comments }) => commentValue({ lines: comments }, key)?.trim() }
}

function readMeasure(scanner: Scanner): Operand {
  const at = scanner.position
  const [name] = scanner.expect(NAME, 'a measure')
  const measure = MEASURES.get(name) ?? scanner.fail(`${name} is none of ${[...MEASURES.keys()].join(', ')}`, at)
  const uses = Array.from({ length: measure.length }, (_, index) => {
    scanner.expect(index === 0 ? /\(/ : /,/, index === 0 ? '(' : 'a comma and a second word')
    return readName(scanner, 'node')
  })
  scanner.expect(/\)/, ')')
  return {
    uses,
    isMeasure: true,
    valueIn: (bound) => String(measure(...uses.map(({ name }) => bound.get(name) as Node))),
  }
}

/** Gives null if something else comes next. `X.ExtPos/upos` is the first of those features that the word has. */
export function takeOperand(scanner: Scanner): Operand | null {
  if (scanner.take(/meta\./)) return readMetadata(scanner)
  if (scanner.peek(/[a-z_]+\s*\(/)) return readMeasure(scanner)
  const at = scanner.position
  const [, name, first] = scanner.take(REFERENCE) ?? []
  if (!name) return null
  const features = [first]
  while (scanner.take(/\//)) features.push(scanner.expect(FEATURE, 'a feature')[0])
  return {
    uses: features.map((feature) => ({ name, at, feature })),
    valueIn: (bound) =>
      features.reduce<string | undefined>(
        (value, feature) => value ?? featureOf(bound.get(name) as Node | Edge, feature),
        undefined,
      ),
  }
}
