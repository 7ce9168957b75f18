/** Reads a Tregex pattern (Levy and Andrew 2006). docs/tregex.md has the language. */
import { LIMITS } from '../../../../common/limits'
import { Cursor } from './cursor'
import { fit, NODE_AHEAD, readChoices, RELATION_AHEAD, type Description } from './descriptions'
import { CHAIN_RELATIONS, NUMBERED_RELATIONS, PLAIN_RELATIONS, type Relation } from './relations'

export interface Capture {
  group: number
  variable: string
}

export type Test =
  | { kind: 'description'; description: Description; captures: Capture[] }
  /** `=name`: the very node that has this name. */
  | { kind: 'same'; name: string }
  /** `~name`: any node with the same label. */
  | { kind: 'alike'; name: string; byCategory: boolean }

export interface NodePattern {
  test: Test
  isNegated: boolean
  name?: string
  conditions: Condition[]
}

export type Condition =
  | { kind: 'related'; relation: Relation; other: NodePattern }
  | { kind: 'all' | 'either'; parts: Condition[] }
  | { kind: 'not' | 'optional'; part: Condition }

export interface Pattern {
  /** Whole patterns that were joined by `|`. */
  alternatives: NodePattern[]
  /** The names that a match can bind, which leaves out those under a negation. */
  names: string[]
  variables: string[]
}

const escaped = (symbol: string): string => symbol.replace(/[$.+]/g, '\\$&')
const SYMBOLS = [...PLAIN_RELATIONS.keys(), ...Object.keys(CHAIN_RELATIONS), '<...'].sort((a, b) => b.length - a.length)
const RELATION = new RegExp(SYMBOLS.map(escaped).join('|'), 'y')
const CONDITION_START = /[&!?([<>$.,:]|==/y
const BAR_BEFORE_CONDITION = new RegExp(String.raw`\|(?=${RELATION_AHEAD})`, 'y')
const NODE = new RegExp(NODE_AHEAD, 'y')
export const NAME = /[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_'*+-]*/uy

const joined = (kind: 'all' | 'either', parts: Condition[]): Condition =>
  parts.length === 1 ? parts[0] : { kind, parts }

const anyNode = (): NodePattern => ({
  test: { kind: 'description', description: { choices: [{ kind: 'any' }], byCategory: false }, captures: [] },
  isNegated: false,
  conditions: [],
})

class PatternReader {
  private readonly names = new Set<string>()
  private readonly variables = new Set<string>()
  /** The names that can be referred to at this point. */
  private known = new Set<string>()
  private negations = 0
  private size = 0
  private readonly brackets: string[] = []

  constructor(private readonly cursor: Cursor) {}

  read(): Pattern {
    const alternatives = this.branches(() => this.nodeWithConditions(), /\|/y)
    if (!this.cursor.take(/$/y)) this.failAfterNode('a relation')
    return { alternatives, names: [...this.names], variables: [...this.variables] }
  }

  private failAfterNode(expected: string): never {
    const isInLabel = /\S/.test(this.cursor.text[this.cursor.at] ?? '') && this.cursor.sees(/[#%~/@]/y)
    const advice = isInLabel ? '; a label with this sign in it needs "quotation marks"' : ''
    return this.cursor.fail(`expected ${expected}${advice}`)
  }

  private count(): void {
    if (++this.size > LIMITS.patternDepth)
      this.cursor.fail(`the pattern has more than the limit of ${LIMITS.patternDepth} nodes`)
  }

  /** Reads what stands in a bracket that has just been opened, and its closing bracket. */
  private enclosed<Inner>(closer: string, read: () => Inner): Inner {
    this.count()
    this.brackets.push(closer)
    const inner = read()
    this.brackets.pop()
    if (!this.cursor.take(new RegExp(`\\${closer}`, 'y')))
      this.failAfterNode(closer === '}' ? '; or }, as a child with relations needs ( )' : `a relation or ${closer}`)
    return inner
  }

  /** Each branch may give a name anew, and afterwards the names of all are known. */
  private branches<Branch>(read: () => Branch, bar: RegExp): Branch[] {
    const [before, after] = [this.known, new Set(this.known)]
    const branches: Branch[] = []
    do {
      this.known = new Set(before)
      branches.push(read())
      for (const name of this.known) after.add(name)
    } while (this.cursor.take(bar))
    this.known = after
    return branches
  }

  private nodeWithConditions(): NodePattern {
    const node = this.node()
    if (this.cursor.sees(CONDITION_START)) node.conditions.push(this.disjunction())
    return node
  }

  private node(): NodePattern {
    const { cursor } = this
    if (cursor.take(/\(/y)) return this.enclosed(')', () => this.nodeWithConditions())
    this.count()
    const isNegated = cursor.take(/!/y) !== null
    const byCategory = cursor.take(/@/y) !== null
    if (cursor.take(/=/y)) return { test: { kind: 'same', name: this.knownName() }, isNegated, conditions: [] }
    const test: Test = cursor.take(/~/y)
      ? { kind: 'alike', name: this.knownName(), byCategory }
      : this.describedNode(byCategory, isNegated)
    return { test, isNegated, name: cursor.take(/=(?!=)/y) ? this.newName() : undefined, conditions: [] }
  }

  private description(byCategory: boolean): Description {
    const surroundings = { isOutermost: this.brackets.length === 0, isInList: this.brackets.at(-1) === '}' }
    return { choices: readChoices(this.cursor, surroundings, (name) => this.known.has(name)), byCategory }
  }

  private describedNode(byCategory: boolean, isNegated: boolean): Test {
    const { cursor } = this
    const description = this.description(byCategory)
    const captures: Capture[] = []
    for (let mark; (mark = cursor.take(/#\s*(\d+)/y));) {
      const group = Number(mark[1])
      if (description.choices.some((choice) => choice.kind === 'regex' && choice.expression.groupCount < group))
        cursor.fail(`the expression has no group ${group}`, mark.index)
      cursor.expect(/%/y, '% and the name of a variable')
      const [variable] = cursor.expect(NAME, 'the name of a variable')
      captures.push({ group, variable })
      if (this.negations === 0 && !isNegated) this.variables.add(variable)
    }
    return { kind: 'description', description, captures }
  }

  private knownName(): string {
    const { 0: name, index } = this.cursor.expect(NAME, 'a name')
    return this.known.has(name) ? name : this.cursor.fail(`no node before this one is named ${name}`, index)
  }

  private newName(): string {
    const { 0: name, index } = this.cursor.expect(NAME, 'a name')
    if (/^\d/.test(name))
      this.cursor.fail('a name cannot start with a digit; a label with = in it needs "quotation marks"', index)
    if (this.known.has(name))
      this.cursor.fail(`two nodes are named ${name}; write =${name} alone for the same node`, index)
    this.known.add(name)
    if (this.negations === 0) this.names.add(name)
    return name
  }

  private disjunction(): Condition {
    return joined(
      'either',
      this.branches(() => this.conjunction(), BAR_BEFORE_CONDITION),
    )
  }

  private conjunction(): Condition {
    const parts: Condition[] = []
    do {
      this.cursor.take(/&/y)
      parts.push(this.condition())
    } while (this.cursor.sees(CONDITION_START))
    return joined('all', parts)
  }

  private condition(): Condition {
    const { cursor } = this
    const both = cursor.take(/!\s*\?|\?\s*!/y)
    if (both) cursor.fail('a relation cannot be both negated and optional', both.index)
    if (cursor.take(/\?/y)) return { kind: 'optional', part: this.groupOrRelation() }
    if (!cursor.take(/!/y)) return this.groupOrRelation()
    const outside = new Set(this.known)
    if (cursor.sees(/!/y)) this.count()
    this.negations++
    const part = this.condition()
    this.negations--
    this.known = outside
    return { kind: 'not', part }
  }

  private groupOrRelation(): Condition {
    const { cursor } = this
    const opener = cursor.take(/[([]/y)?.[0]
    if (opener) return this.enclosed(opener === '(' ? ')' : ']', () => this.disjunction())
    const [symbol] = cursor.expect(RELATION, 'a relation')
    if (symbol.endsWith('-') && cursor.takeHere(/(?=(?:NONE|[LR][RSC]B)-)/y))
      cursor.fail(`the - is read as part of ${symbol}; put a space before a label that starts with one`)
    if (symbol === '<...') return this.childList()
    const relation = symbol in CHAIN_RELATIONS ? this.chain(symbol) : this.plainOrNumbered(symbol)
    return { kind: 'related', relation, other: this.node() }
  }

  /** A number is a place only if a node follows it. Otherwise it is the node, as in `-NONE- < 0`. */
  private plainOrNumbered(symbol: string): Relation {
    const { cursor } = this
    const from = cursor.at
    // The minus of `<<<-1` comes with the number, and that of `<-1` with the relation.
    const stem = symbol.replace(/(?<=^[<>])-$/, '')
    const place = cursor.take(/-?\d+/y)
    const isTight = place?.index === from
    const startsLabel = !isTight && cursor.takeHere(/(?=[^\s(!@/~]|$)/y) !== null
    if (!place || startsLabel || !cursor.sees(NODE)) {
      if (isTight && stem in NUMBERED_RELATIONS)
        cursor.fail(`expected a node after ${symbol}${place[0]}; to find the number, put a space before it`)
      cursor.at = from
      return PLAIN_RELATIONS.get(symbol) as Relation
    }
    const number = Number(stem === symbol ? place[0] : `-${place[0]}`)
    if (!(stem in NUMBERED_RELATIONS)) cursor.fail(`${symbol} takes no number`, place.index)
    if (!number) cursor.fail('places count from 1, or from -1 at the right', place.index)
    return NUMBERED_RELATIONS[stem](number)
  }

  private chain(symbol: string): Relation {
    const { cursor } = this
    const opener = cursor.take(/[([]/y)?.[0]
    if (!opener && !cursor.sees(/!?\s*\//y)) cursor.fail(`expected a description in ( ), as in ${symbol}(VP)`)
    const isNegated = cursor.take(/!/y) !== null
    this.brackets.push(')')
    const description = this.description(cursor.take(/@/y) !== null)
    this.brackets.pop()
    if (opener)
      cursor.expect(opener === '(' ? /\)/y : /\]/y, 'the end of the chain’s description, which can only be of a label')
    return CHAIN_RELATIONS[symbol]((node) => (fit(node, description) !== null) !== isNegated)
  }

  private childList(): Condition {
    const { cursor } = this
    cursor.expect(/\{/y, '{ and a list of children')
    const children = this.enclosed('}', () => {
      const nodes: NodePattern[] = []
      do nodes.push(this.node())
      while (cursor.take(/;/y))
      return nodes
    })
    const child = (other: NodePattern, at: number): Condition => ({
      kind: 'related',
      relation: NUMBERED_RELATIONS['<'](at + 1),
      other,
    })
    return { kind: 'all', parts: [...children.map(child), { kind: 'not', part: child(anyNode(), children.length) }] }
  }
}

export function readPattern(text: string): Pattern {
  return new PatternReader(new Cursor(text, 'pattern')).read()
}
