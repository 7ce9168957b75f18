/**
 * Keeps the best tree steady, for a model whose choice is not an exact maximum over fixed scores.
 *
 * Such a model draws up a *shortlist* of trees under some constraints, and a list under further constraints may rank
 * the same trees differently. If every constraint made a new list, confirming a node of the best tree could change it.
 * So the model starts from its list under no constraints, and draws up another only while the best tree breaks one. A
 * constraint that is taken up in this way is a *correction*, and the next list is under the corrections so far. The other
 * constraints only strike trees off the last list.
 *
 * Bans are taken first, then the pins in their order, then the prefix. A constraint that the best tree meets and that is
 * taken last can never be a correction, so it changes nothing. Nor can any, where there is no correction at all.
 */
import type { Constraints } from '../../../common/constituency/constraints'
import {
  commonPrefixLength,
  isSameTree,
  samePart,
  sameSpan,
  type Constituent,
  type Part,
} from '../../../common/constituency/tree'
import type { Checkpoint, Scored } from '../../../common/distribution'
import { once, Recent } from '../../../common/memo'
import { checkedConstraints } from './constrained'
import { sentenceOf, type ConstituencySentence, type Labels, type TreeParser } from './model'

/** Each list costs a parse. A sentence gets this many, divided by its length, and then one under all the constraints. */
const LIST_BUDGET_WORDS = 1200
const LISTS_KEPT = 200

export interface Shortlist {
  /** Best first. */
  trees: readonly { tree: Constituent[] }[]
}

function hasStack(tree: readonly Constituent[], stack: readonly Part[]): boolean {
  return tree.reduce((met, node) => met + Number(met < stack.length && samePart(node, stack[met])), 0) === stack.length
}

/** The constraints that the next list must add, of those that the tree breaks. It is empty if the tree breaks none. */
function correctionsTo(tree: readonly Constituent[], { prefix, require, forbid, stacked }: Constraints): Part[] {
  // Nobody confirms by a ban, so they can all come at once.
  const bans = forbid.some((ban) => hasStack(tree, [ban])) ? forbid : []
  if (stacked) {
    // These pins are in the tree's order, which does not say which came first. So they too come at once, which is quicker.
    const stackAt = (pin: Part): Part[] => require.filter((other) => sameSpan(other, pin))
    const broken = [...bans, ...require.filter((pin) => !hasStack(tree, stackAt(pin)))]
    if (broken.length > 0) return broken
  }
  if (bans.length > 0) return bans
  const pin = require.find((own) => !hasStack(tree, [own]))
  if (pin) return [pin]
  const agreed = commonPrefixLength(tree, prefix)
  return agreed < prefix.length ? prefix.slice(0, agreed + 1) : []
}

function keyOf({ prefix, require, forbid, stacked = false }: Constraints): string {
  return JSON.stringify([prefix, require, forbid, stacked && require.length > 1])
}

export interface Shortlisted<Parse, List extends Shortlist> {
  /** The list in force. */
  list: List
  /** Those of its trees that honour all the constraints. There is at least one. */
  left: List['trees']
  /** Under all the constraints. It is made when it is first asked for. */
  parse(): Parse
}

/**
 * Gives a function that goes from constraints to one sentence's shortlist. The lists are kept, so a further constraint
 * costs only the lists that it adds. Parses are not, as they are large.
 */
export function shortlisting<Parse, List extends Shortlist>(
  labels: Labels,
  words: readonly string[],
  parseUnder: (constraints: Constraints, checkpoint?: Checkpoint) => Parse,
  listOf: (parse: Parse) => List,
): (constraints: Constraints, checkpoint?: Checkpoint) => Shortlisted<Parse, List> {
  const lists = new Recent<List>(LISTS_KEPT)
  return (given, checkpoint) => {
    const checked = checkedConstraints(labels, words, given)
    // Copies with their fields in one order, since they go into keys and one object may stand in two of the lists.
    const all = withEachList(checked, (parts) =>
      parts.map(({ label, start, end, isTag }) => ({ label, start, end, isTag })),
    )
    const parse = once(() => parseUnder(all, checkpoint))
    const listUnder = (own: Constraints): List =>
      lists.get(keyOf(own), () => listOf(keyOf(own) === keyOf(all) ? parse() : parseUnder(own, checkpoint)))

    const honours = ({ tree }: Shortlist['trees'][number]): boolean => correctionsTo(tree, all).length === 0
    const corrections = new Set<Part>()
    for (let count = 0; count < LIST_BUDGET_WORDS / words.length; count++) {
      const list = listUnder(withEachList(all, (parts) => parts.filter((part) => corrections.has(part))))
      const added = correctionsTo(list.trees[0].tree, all)
      if (added.length === 0) return { list, left: list.trees.filter(honours), parse }
      for (const part of added) corrections.add(part)
    }
    const list = listUnder(all)
    return { list, left: list.trees, parse }
  }
}

function withEachList(constraints: Constraints, change: (parts: Part[]) => Part[]): Constraints {
  const { prefix, require, forbid } = constraints
  return { ...constraints, prefix: change(prefix), require: change(require), forbid: change(forbid) }
}

/** A sentence of a parser that has no list of its own: its best tree stays until a constraint rules it out. */
export function steadySentence(parser: TreeParser, words: readonly string[]): ConstituencySentence {
  const under = shortlisting(
    parser,
    words,
    (constraints, checkpoint) => parser.parse(words, constraints, checkpoint),
    (distribution) => ({ trees: [distribution.best()] }),
  )
  return {
    ...sentenceOf(parser, words),
    parse(constraints, checkpoint) {
      const { left, parse } = under(constraints, checkpoint)
      const [[best], distribution] = [left, parse()]
      const { kBest } = distribution
      // The best tree was chosen under fewer constraints, so the parse under all of them may not list it.
      const withBest = (list: Scored<Constituent[]>[], k: number): Scored<Constituent[]>[] =>
        list.some(({ tree }) => isSameTree(tree, best.tree))
          ? list
          : [...list.slice(0, k - 1), best].sort((a, b) => b.score - a.score)
      return { ...distribution, best: () => best, kBest: kBest && ((k) => withBest(kBest(k), k)) }
    },
  }
}
