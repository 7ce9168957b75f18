/** Which names stand for nodes and which for arcs. A clause may use a name before another one says what it is. */
import { LIMITS } from '../../../../common/limits'
import type { Scanner } from '../scanner'
import type { Edge, Node } from './graph'
import { LABEL_FEATURES } from './labels'

export type Bound = Map<string, Node | Edge>

export interface Scope {
  nodes: string[]
  edges: string[]
}

export const NO_NAMES: Scope = { nodes: [], edges: [] }

/** One place where a name is written. */
export interface Use {
  name: string
  at: number
  /** What it must stand for there, if that matters. */
  as?: 'node' | 'edge'
  feature?: string
  /** It is written before the colon of an arc. */
  isNewEdge?: boolean
}

const EDGE_FEATURES = ['label', 'length', 'delta', ...LABEL_FEATURES]
const RETIRED = new Map([
  ['phon', 'form'],
  ['cat', 'upos'],
  ['pos', 'xpos'],
  ['position', '<<, delta(X,Y) or __id__'],
])

/** Refuses a name that the scope lacks, or that is used as what it is not. */
export function checkUse(scanner: Scanner, { nodes, edges }: Scope, { name, at, as, feature }: Use): void {
  const isEdge = edges.includes(name)
  if (!isEdge && !nodes.includes(name)) scanner.fail(`the pattern has no ${name}`, at)
  if (as && isEdge !== (as === 'edge'))
    scanner.fail(
      isEdge ? `${name} is an arc, and a word is needed here` : `${name} is a word, and an arc is needed here`,
      at,
    )
  if (feature === undefined) return
  if (isEdge && !EDGE_FEATURES.includes(feature))
    scanner.fail(`an arc has no ${feature}; it has ${EDGE_FEATURES.join(', ')}`, at)
  if (RETIRED.has(feature)) scanner.fail(`Grew no longer has the feature ${feature}; use ${RETIRED.get(feature)}`, at)
}

/** Gives the names that a block adds to the outer ones, in the order in which they are first written. */
export function declare(scanner: Scanner, uses: Use[], outer: Scope): Scope {
  const edges: string[] = []
  for (const { name, at } of uses.filter(({ isNewEdge }) => isNewEdge)) {
    if ([...edges, ...outer.edges, ...outer.nodes].includes(name)) scanner.fail(`the name ${name} is taken`, at)
    edges.push(name)
  }
  const known = new Set([...edges, ...outer.edges, ...outer.nodes])
  const nodes = new Set<string>()
  for (const { name, at } of uses) {
    if (known.has(name) || nodes.has(name)) continue
    // In `X.lemma = lex.noun` or `e.label = obj`, a new word by that name is never what was meant.
    if (/^\p{Ll}/u.test(name) && uses.every((use) => use.name !== name || (use.feature !== undefined && !use.as)))
      scanner.fail(`${name} is no word or arc of the pattern, and lexicons are not supported`, at)
    if (nodes.add(name).size > LIMITS.patternDepth)
      scanner.fail(`the pattern has more than the limit of ${LIMITS.patternDepth} nodes`, at)
  }
  const all = { nodes: [...outer.nodes, ...nodes], edges: [...outer.edges, ...edges] }
  for (const use of uses) checkUse(scanner, all, use)
  return { nodes: [...nodes], edges }
}
