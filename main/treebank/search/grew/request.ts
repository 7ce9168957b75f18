/** Reads a whole request, or a rule, which is a request with commands. */
import type { Clue, Query } from '../query'
import type { Scanner } from '../scanner'
import { Clauses } from './clauses'
import { readCommands, type Commands } from './commands'
import type { Graph } from './graph'
import { Matcher } from './matching'
import { NO_NAMES, type Bound, type Scope } from './names'
import { grewScanner, keyword, NAME } from './tokens'

export interface Request {
  scope: Scope
  clues: Clue[]
  arcs: NonNullable<Query['arcs']>
  startsWithArc: boolean
  commands?: Commands
  /** Each is good only until the next is asked for. */
  matchings(graph: Graph): Iterable<Bound>
  /** Whether the request holds for these nodes and arcs. */
  holds(graph: Graph, bound: Bound): boolean
}

const REFUSED: [RegExp, string][] = [
  [keyword('strat'), 'strategies are not supported; give one rule, which runs once at each hit'],
  [keyword('package'), 'packages are not supported; give one rule'],
  [keyword('import|include'), 'import and include are not supported; give one rule'],
  [keyword('rule'), 'only one rule can be run at a time'],
  [/#BEGIN|\(\s*\w+\s+from\b/, 'lexicons are not supported'],
  [keyword('whether'), 'whether is no part of a request; give it as a way to cluster'],
]

function refuse(scanner: Scanner, expected: string): never {
  return scanner.fail(REFUSED.find(([token]) => scanner.peek(token))?.[1] ?? `expected ${expected}`)
}

export function readRequest(text: string): Request {
  const scanner = grewScanner(text, 'pattern')
  const isRule = scanner.take(keyword('rule')) !== null
  if (isRule) {
    scanner.expect(NAME, 'the name of the rule')
    if (!scanner.take(/\{/)) refuse(scanner, '{')
  }
  const pattern = new Clauses(scanner)
  const blocks: { isWanted: boolean; clauses: Clauses }[] = []
  const item = keyword('pattern|without|with|global')
  if (!scanner.peek(item))
    refuse(scanner, 'pattern, with, without or global, as in pattern { X [upos=NOUN] }; or plain text in double quotes')
  for (let word = scanner.take(item)?.[0]; word; word = scanner.take(item)?.[0]) {
    if (word === 'pattern' || word === 'global') pattern.readBlock(word === 'global')
    else blocks.push({ isWanted: word === 'with', clauses: new Clauses(scanner).readBlock() })
  }
  const hasCommands = scanner.peek(keyword('commands')) !== null
  if (!hasCommands && (isRule || !scanner.isDone)) refuse(scanner, 'pattern, with, without, global or commands')

  const matcher = new Matcher(scanner, pattern, NO_NAMES)
  const { scope } = matcher
  const filters = blocks.map(({ isWanted, clauses }) => ({ isWanted, matcher: new Matcher(scanner, clauses, scope) }))
  const commands = hasCommands ? readCommands(scanner, scope) : undefined
  if (isRule) scanner.expect(/\}/, 'the } that ends the rule')
  if (!scanner.isDone) refuse(scanner, 'nothing after the commands')

  const passes = (graph: Graph, bound: Bound): boolean =>
    filters.every(({ isWanted, matcher }) => matcher.isFound(graph, bound) === isWanted)
  return {
    scope,
    commands,
    startsWithArc: pattern.startsWithArc,
    clues: [...pattern.clues, ...blocks.flatMap(({ isWanted, clauses }) => (isWanted ? clauses.clues : []))],
    arcs: [
      ...pattern.arcs.map(({ name, from, to }) => ({ name: scope.edges.includes(name) ? name : undefined, from, to })),
      ...pattern.dependents.map((to) => ({ to })),
    ],
    *matchings(graph) {
      for (const bound of matcher.matchings(graph)) if (passes(graph, bound)) yield bound
    },
    holds: (graph, bound) => pattern.tests.every((test) => test.holds(bound, graph)) && passes(graph, bound),
  }
}
