/**
 * A project may call one of the model's phrases by a new name, always or only in some of its uses. Counts from a few trees
 * could never outweigh those of the treebank, so the model goes on parsing with its own label, and each such phrase is
 * named afterwards.
 */
import { z } from 'zod'
import { NO_CONSTRAINTS, type Constraints } from '../../../common/constituency/constraints'
import type { HeadFinder } from '../../../common/constituency/heads'
import { crosses, partKey, preorder, sameSpan, type Constituent, type Part } from '../../../common/constituency/tree'
import type { Scored } from '../../../common/distribution'
import { placeOfLargest, softmax } from '../fitting/logistic'
import type { Training } from '../fitting/random'
import { rowsSchema, SparseRows } from '../fitting/sparse-rows'
import type { ConstituencySentence, TreeDistribution } from './model'
import { phraseFeatures, trainPhraseClassifier } from './phrase-classifier'

export const namingSchema = z.object({
  /** Pairs of the model's label and a name that the project has for it. A label that is still in use is paired with itself too. */
  renaming: z.array(z.tuple([z.string(), z.string()])).optional(),
  /** Chooses among the pairs, where a label has several. */
  namer: rowsSchema.optional(),
})
export type Naming = z.infer<typeof namingSchema>
type Renaming = Required<Naming>['renaming']

interface PlainTree {
  words: string[]
  nodes: Constituent[]
}

const FEWEST_USES = 3
const MOST_PARSED_TREES = 30
const LONGEST_PARSED = 40

/** The part as the model calls it. */
export function unnamed<Own extends Part>(renaming: Renaming, part: Own): Own {
  const pair = part.isTag ? undefined : renaming.find(([, name]) => name === part.label)
  return pair ? { ...part, label: pair[0] } : part
}

const isPhrase = (label: string) => (part: Part) => part.label === label && !part.isTag

/** The labels that are new to the model, and mostly stand in place of one that it has. */
function renamingIn(
  trees: readonly PlainTree[],
  known: readonly string[],
  prepare: (words: readonly string[]) => ConstituencySentence,
): Renaming {
  const labels = trees.flatMap(({ nodes }) => nodes.flatMap(({ label, isTag }) => (isTag ? [] : [label])))
  const renaming = [...new Set(labels)].flatMap((name): Renaming => {
    if (known.includes(name) || labels.filter((label) => label === name).length < FEWEST_USES) return []
    const sample = trees.filter(({ words, nodes }) => words.length <= LONGEST_PARSED && nodes.some(isPhrase(name)))
    const replacedByUse = sample.slice(-MOST_PARSED_TREES).flatMap(({ words, nodes }) => {
      const { tree } = prepare(words).parse(NO_CONSTRAINTS).best()
      const kept = new Set(nodes.map(partKey))
      const lost = tree.filter((own) => !own.isTag && !kept.has(partKey(own)))
      return nodes.filter(isPhrase(name)).map((use) => lost.filter((own) => sameSpan(own, use)))
    })
    const times = known.map((label) => replacedByUse.filter((replaced) => replaced.some(isPhrase(label))).length)
    const old = placeOfLargest(times)
    return times[old] > replacedByUse.length / 2 ? [[known[old], name]] : []
  })
  const inUse = [...new Set(renaming.map(([old]) => old))].filter((old) => labels.includes(old))
  return [...inUse.map((old): Renaming[number] => [old, old]), ...renaming]
}

export function trainNaming(
  trees: readonly PlainTree[],
  model: { labels: readonly string[]; heads: HeadFinder; prepare(words: readonly string[]): ConstituencySentence },
  training: Training,
): Naming & { renaming: Renaming } {
  const renaming = renamingIn(trees, model.labels, model.prepare)
  if (new Set(renaming.map(([old]) => old)).size === renaming.length) return { renaming }
  const examples = trees.flatMap(({ words, nodes }) =>
    phraseFeatures(
      model.heads,
      words,
      nodes.map((node) => unnamed(renaming, node)),
    ).map(([node, features]) => ({ features, gold: renaming.findIndex(([, name]) => name === nodes[node].label) })),
  )
  return { renaming, namer: trainPhraseClassifier(examples, renaming.length, training) }
}

/** The names that one of the model's phrases may have, each with its probability, likeliest first. */
type Names = [name: string, probability: number][]

export function renamer(
  { renaming = [], namer }: Naming,
  heads: HeadFinder,
): (sentence: ConstituencySentence, words: readonly string[]) => ConstituencySentence {
  if (renaming.length === 0) return (sentence) => sentence
  const scorer = namer && new SparseRows(namer)
  const inward = <Own extends Part>(part: Own): Own => unnamed(renaming, part)
  const isRenamed = ({ label, isTag }: Part): boolean => !isTag && renaming.some(([old]) => old === label)

  /** A phrase is read as it would stand in the best tree, so it has one name in all trees. */
  function likelyNames(phrase: Part, words: readonly string[], best: readonly Constituent[]): Names {
    const scores = new Float32Array(renaming.length)
    if (scorer) {
      const isOwn = (node: Constituent): boolean => sameSpan(node, phrase) && isPhrase(phrase.label)(node)
      const others = best.filter((node) => !crosses(node, phrase) && (node.isTag || !sameSpan(node, phrase)))
      const nodes = best.some(isOwn) ? best : [...others, { ...phrase, isTag: false }].sort(preorder)
      const [[, features]] = phraseFeatures(heads, words, nodes).filter(([node]) => isOwn(nodes[node]))
      scorer.score(features, features.length, scores)
    }
    const pairs = [...renaming.keys()].filter((pair) => renaming[pair][0] === phrase.label)
    const chances = Float32Array.from(pairs, (pair) => scores[pair])
    softmax(chances)
    return pairs.map((pair, at): Names[number] => [renaming[pair][1], chances[at]]).sort((a, b) => b[1] - a[1])
  }

  function parse(
    sentence: ConstituencySentence,
    words: readonly string[],
    ...[constraints, checkpoint]: Parameters<ConstituencySentence['parse']>
  ): TreeDistribution {
    const demands = [...constraints.prefix, ...constraints.require].filter((part) => isRenamed(inward(part)))
    const demanded = (part: Part): string[] => [
      ...new Set(demands.flatMap((own) => (partKey(inward(own)) === partKey(inward(part)) ? [own.label] : []))),
    ]
    // One phrase cannot have two names, so where both are demanded the model gets them as they are.
    const asked = <Own extends Part>(part: Own): Own => (demanded(part).length > 1 ? part : inward(part))
    const isOtherName = (ban: Part): boolean =>
      !ban.isTag && demanded(ban).length === 1 && demanded(ban)[0] !== ban.label
    const given: Constraints = {
      ...constraints,
      prefix: constraints.prefix.map(asked),
      require: constraints.require.map(asked),
      forbid: constraints.forbid.filter((ban) => !isOtherName(ban)).map(asked),
    }
    const own = sentence.parse(given, checkpoint)

    const known = new Map<string, Names>()
    const namesOf = (part: Part): Names => {
      if (!isRenamed(part)) return [[part.label, 1]]
      const wanted = demanded(part)
      if (wanted.length > 0) return [[wanted.length === 1 ? wanted[0] : part.label, 1]]
      if (!known.has(partKey(part))) known.set(partKey(part), likelyNames(part, words, own.best().tree))
      return known.get(partKey(part)) as Names
    }
    return renamedDistribution(own, asked, namesOf)
  }

  return (sentence, words) => {
    const { logJoint, withFunctionTags } = sentence
    return {
      parse: (...request) => parse(sentence, words, ...request),
      logJoint: logJoint && ((tree) => logJoint(tree.map(inward))),
      withFunctionTags:
        withFunctionTags &&
        ((nodes) => withFunctionTags(nodes.map(inward)).map((node, at) => ({ ...node, label: nodes[at].label }))),
    }
  }
}

/** A phrase's posterior is shared out among its names. In a tree it has the likeliest, and the tree keeps its score. */
function renamedDistribution(
  own: TreeDistribution,
  asked: <Own extends Part>(part: Own) => Own,
  namesOf: (part: Part) => Names,
): TreeDistribution {
  const { kBest, margins, bestWithout, perturbed } = own
  const named = (tree: Constituent[]): Constituent[] => tree.map((node) => ({ ...node, label: namesOf(node)[0][0] }))
  const scored = ({ tree, score }: Scored<Constituent[]>): Scored<Constituent[]> => ({ tree: named(tree), score })
  const shareOf = (part: Part): number => namesOf(asked(part)).find(([name]) => name === part.label)?.[1] ?? 0
  const isChosen = (part: Part): boolean => namesOf(asked(part))[0][0] === part.label
  return {
    ...own,
    best: () => scored(own.best()),
    kBest: kBest && ((k) => kBest(k).map(scored)),
    marginals() {
      const all = own.marginals()
      return {
        logTotal: all.logTotal,
        entropy: all.entropy?.bind(all),
        of: (part) => all.of(asked(part)) * shareOf(part),
        above: (least) =>
          all
            .above(least)
            .flatMap(({ part, probability }) =>
              namesOf(part).map(([label, share]) => ({ part: { ...part, label }, probability: probability * share })),
            )
            .filter(({ probability }) => probability >= least),
      }
    },
    margins:
      margins &&
      (() => {
        const all = margins()
        const { highest } = all
        /** Of the best tree in which the phrase has a name that is wanted. Any but the likeliest costs its odds. */
        const scoreAs = (part: Constituent, isWanted: (name: string) => boolean): number => {
          const names = namesOf(asked(part))
          const [, share = 0] = names.find(([name]) => isWanted(name)) ?? []
          return all.scoreWith(asked(part)) + Math.log(share / names[0][1])
        }
        return {
          scoreWith: (part) => scoreAs(part, (name) => name === part.label),
          scoreWithout: (part) =>
            Math.max(
              all.scoreWithout(asked(part)),
              scoreAs(part, (name) => name !== part.label),
            ),
          highest: highest && { score: highest.score, has: (part) => isChosen(part) && highest.has(asked(part)) },
        }
      }),
    bestWithout:
      bestWithout &&
      ((part) => {
        const found = isChosen(part) ? bestWithout(asked(part)) : own.best()
        return found && scored(found)
      }),
    perturbed: perturbed && ((...request) => [...perturbed(...request)].map(named)),
  }
}
