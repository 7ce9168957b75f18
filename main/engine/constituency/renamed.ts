/**
 * A project may call one of the model's phrases by another name. Counts from a few trees could never outweigh those of
 * the treebank, so the two names change places on the way into the model and out of it.
 */
import { NO_CONSTRAINTS, type Constraints } from '../../../common/constituency/constraints'
import { sameSpan, type Constituent, type Part } from '../../../common/constituency/tree'
import type { Scored } from '../../../common/distribution'
import type { ConstituencySentence, TreeDistribution } from './model'

/** Pairs of the model's label and the project's. */
export type Renaming = [model: string, project: string][]

const FEWEST_USES = 5
/** The old label may still be used this often, for each use of the new. */
const MOST_LEFT = 0.25
const MOST_PARSED_TREES = 30

export const swappedLabel = (renaming: Renaming, label: string): string =>
  renaming.find((pair) => pair.includes(label))?.find((other) => other !== label) ?? label

export const swapped = <Own extends Part>(renaming: Renaming, part: Own): Own =>
  part.isTag ? part : { ...part, label: swappedLabel(renaming, part.label) }

/** The labels that are new to the model, and stand where it has one that the trees have all but given up. */
export function renamingIn(
  trees: readonly { words: string[]; nodes: Constituent[] }[],
  known: readonly string[],
  prepare: (words: readonly string[]) => ConstituencySentence,
): Renaming {
  const labels = trees.flatMap(({ nodes }) => nodes.flatMap(({ label, isTag }) => (isTag ? [] : [label])))
  const usesOf = (label: string): number => labels.filter((other) => other === label).length
  const renaming: Renaming = []
  for (const label of new Set(labels)) {
    if (known.includes(label) || usesOf(label) < FEWEST_USES) continue
    const isUse = (node: Constituent): boolean => node.label === label && !node.isTag
    const sample = trees.filter(({ words, nodes }) => words.length <= 40 && nodes.some(isUse)).slice(-MOST_PARSED_TREES)
    const predicted = sample.flatMap(({ words, nodes }) => {
      const { tree } = prepare(words).parse(NO_CONSTRAINTS).best()
      return tree.filter((own) => !own.isTag && nodes.some((node) => isUse(node) && sameSpan(node, own)))
    })
    const timesOf = (own: string): number => predicted.filter((node) => node.label === own).length
    const old = known.find((own) => timesOf(own) > predicted.length / 2)
    if (old && usesOf(old) <= MOST_LEFT * usesOf(label) && !renaming.some(([taken]) => taken === old))
      renaming.push([old, label])
  }
  return renaming
}

export function renamedSentence(sentence: ConstituencySentence, renaming: Renaming): ConstituencySentence {
  if (renaming.length === 0) return sentence
  const swap = <Own extends Part>(part: Own): Own => swapped(renaming, part)
  const swapAll = <Own extends Part>(parts: readonly Own[]): Own[] => parts.map(swap)
  const scored = ({ tree, score }: Scored<Constituent[]>): Scored<Constituent[]> => ({ tree: swapAll(tree), score })
  const { logJoint, withFunctionTags } = sentence

  function renamed(own: TreeDistribution): TreeDistribution {
    const { kBest, margins, bestWithout, perturbed } = own
    return {
      ...own,
      best: () => scored(own.best()),
      kBest: kBest && ((k) => kBest(k).map(scored)),
      marginals() {
        const all = own.marginals()
        return {
          logTotal: all.logTotal,
          entropy: all.entropy?.bind(all),
          of: (part) => all.of(swap(part)),
          above: (least) => all.above(least).map(({ part, probability }) => ({ part: swap(part), probability })),
        }
      },
      margins:
        margins &&
        (() => {
          const all = margins()
          const { highest } = all
          return {
            scoreWith: (part) => all.scoreWith(swap(part)),
            scoreWithout: (part) => all.scoreWithout(swap(part)),
            highest: highest && { score: highest.score, has: (part) => highest.has(swap(part)) },
          }
        }),
      bestWithout:
        bestWithout &&
        ((part) => {
          const found = bestWithout(swap(part))
          return found && scored(found)
        }),
      perturbed: perturbed && ((...request) => [...perturbed(...request)].map(swapAll)),
    }
  }
  const inward = ({ prefix, require, forbid }: Constraints): Constraints => ({
    prefix: swapAll(prefix),
    require: swapAll(require),
    forbid: swapAll(forbid),
  })
  return {
    parse: (constraints, checkpoint) => renamed(sentence.parse(inward(constraints), checkpoint)),
    logJoint: logJoint && ((tree) => logJoint(swapAll(tree))),
    withFunctionTags: withFunctionTags && ((nodes) => swapAll(withFunctionTags(swapAll(nodes)))),
  }
}
