/** The keys that matchings are clustered by. */
import { LIMITS } from '../../../../common/limits'
import type { Scanner } from '../scanner'
import { Clauses } from './clauses'
import type { Graph, Node } from './graph'
import { Matcher } from './matching'
import { checkUse, type Bound, type Scope } from './names'
import { numberIn, readName, takeOperand, type Operand } from './operands'
import { grewScanner, keyword, NUMBER, takeQuoted } from './tokens'

export type Key = (bound: Bound, graph: Graph) => string | undefined

/** The cluster of the matchings for which a key has no value. */
export const UNDEFINED = '__undefined__'

interface Intervals {
  gap: number
  min?: number
  max?: number
}

function intervalOf(value: number, { gap, min, max }: Intervals): string {
  const rounded = (number: number): number => Number(number.toPrecision(12))
  if (min !== undefined && value < min) return `]-∞, ${min}[`
  if (max !== undefined && value >= max) return `[${max}, +∞[`
  const origin = min ?? max ?? 0
  const start = origin + Math.floor(rounded((value - origin) / gap)) * gap
  return `[${rounded(start)}, ${rounded(Math.min(start + gap, max ?? Infinity))}[`
}

function whether(scanner: Scanner, clauses: Clauses, scope: Scope): Key {
  const matcher = new Matcher(scanner, clauses, scope)
  return (bound, graph) => (matcher.isFound(graph, bound) ? 'Yes' : 'No')
}

class KeyReader {
  private depth = 0

  constructor(
    private readonly scanner: Scanner,
    private readonly scope: Scope,
  ) {}

  /** A tuple gives as many keys as it has members. */
  list(): Key[] {
    const { scanner } = this
    const keys: Key[] = []
    do {
      if (!scanner.take(/\(/)) keys.push(this.sum())
      else if (++this.depth > LIMITS.patternDepth) scanner.fail('there are too many brackets')
      else {
        keys.push(...this.list())
        scanner.expect(/\)/, 'a comma or )')
      }
    } while (scanner.take(/,/))
    return keys
  }

  private sum(): Key {
    const { scanner } = this
    let key = this.key()
    for (let at = scanner.position; scanner.peek(/[-+]/); at = scanner.position) {
      const [sign, left, right] = [scanner.take(/-/) ? -1 : Number(Boolean(scanner.take(/\+/))), key, this.key()]
      const [first, second] = [left, right].map((side) => this.numeric(side, at))
      key = (bound, graph) => {
        const [a, b] = [first(bound, graph), second(bound, graph)]
        return a === undefined || b === undefined ? undefined : String(a + sign * b)
      }
    }
    return key
  }

  private numeric(key: Key, at: number): (...matching: Parameters<Key>) => number | undefined {
    return (bound, graph) => {
      const value = key(bound, graph)
      if (value !== undefined && Number.isNaN(numberIn(value))) this.scanner.fail(`“${value}” is not a number`, at)
      return value === undefined ? undefined : Number(value)
    }
  }

  private key(): Key {
    const { scanner, scope } = this
    if (scanner.take(/whether\s*(?=\{)/) ?? scanner.peek(/\{/))
      return whether(scanner, new Clauses(scanner).readBlock(), scope)
    if (scanner.peek(/global\./)) scanner.fail('write meta. before a comment’s name, or whether { global.is_tree }')
    if (scanner.peek(/whether\s/)) scanner.fail('expected the clauses of whether in braces')
    const operand = takeOperand(scanner)
    if (!operand) return this.relation()
    for (const use of operand.uses) checkUse(scanner, scope, use)
    return scanner.take(/\[/) ? this.withOptions(operand) : operand.valueIn
  }

  private node(): string {
    const use = readName(this.scanner, 'node')
    checkUse(this.scanner, this.scope, use)
    return use.name
  }

  private relation(): Key {
    const { scanner } = this
    const names = [this.node()]
    const [sign] = scanner.expect(/#|->|<->/, 'a dot and a feature, #, -> or <->')
    do names.push(this.node())
    while (sign === '#' && scanner.take(/#/))
    return (bound) => {
      const nodeOf = (name: string): Node => bound.get(name) as Node
      if (sign === '#') return [...names].sort((a, b) => nodeOf(a).position - nodeOf(b).position).join(' << ')
      const [first, second] = names.map(nodeOf)
      const labels = [
        ...first.outgoing.filter(({ to }) => to === second).map(({ label }) => label),
        ...first.incoming.filter(({ from }) => sign === '<->' && from === second).map(({ label }) => `-${label}`),
      ]
      return labels.length > 1 ? '__multi__' : (labels[0] ?? '__none__')
    }
  }

  private withOptions({ valueIn }: Operand): Key {
    const { scanner } = this
    const at = scanner.position
    const numbers: Partial<Intervals & { index: number }> = {}
    let separator: string | undefined
    do {
      const [name] = scanner.expect(keyword('gap|min|max|sep|index'), 'gap, min, max, sep or index')
      scanner.expect(/=/, '=')
      if (name === 'sep') separator = takeQuoted(scanner) ?? scanner.fail('expected a separator in quotes')
      else numbers[name as keyof typeof numbers] = Number(scanner.expect(NUMBER, 'a number')[0])
    } while (scanner.take(/,/))
    scanner.expect(/\]/, 'a comma or ]')
    const [{ gap = 0, min, max, index }, mark] = [numbers, separator]
    if (mark && index !== undefined && !gap) return (bound, graph) => valueIn(bound, graph)?.split(mark)[index]
    if (gap <= 0 || mark || index !== undefined) scanner.fail('expected either a gap above 0, or sep and index', at)
    const numberOf = this.numeric(valueIn, at)
    return (bound, graph) => {
      const value = numberOf(bound, graph)
      return value === undefined ? undefined : intervalOf(value, { gap, min, max })
    }
  }
}

export function readKeys(text: string, scope: Scope): Key[] {
  const scanner = grewScanner(text, 'cluster')
  const keys = new KeyReader(scanner, scope).list()
  if (!scanner.isDone) scanner.fail('expected a comma and another key')
  return keys
}

/** The clauses may stand in braces or without. */
export function readWhether(text: string, scope: Scope): Key {
  const scanner = grewScanner(text, 'whether')
  const clauses = new Clauses(scanner)
  if (scanner.peek(/\{/)) clauses.readBlock()
  return whether(scanner, clauses.readToEnd(), scope)
}
