/** Finds on dev how far to trust the heads, and how far their linear partner. */
import { arcsOf, type TaggedWord } from '../../../../common/dependency/tree'
import { fitShares, mixed, type Choice } from '../../fitting/mixture'
import type { Training } from '../../fitting/random'
import { Graph } from '../../neural/graph'
import { rowAt } from '../../neural/matrix'
import type { Lemmatiser } from '../../text/lemmatiser'
import { arcScoresOf, BiaffineHeads, labelScores, type StoredBiaffineHeads } from './heads'
import type { Partner } from './partner'
import type { EncodedTree } from './train'

/** The shares of arcs and labels are for the tags that the two choose together, so those of the tags come first. */
export function sharesOn(
  dev: readonly EncodedTree[],
  { tags, labels, weights }: StoredBiaffineHeads,
  partner: Partner,
  lemmaOf: Lemmatiser,
  { report }: Training,
): Partner['shares'] {
  const [heads, graph] = [new BiaffineHeads(tags), new Graph()]
  const sentences = dev.map((tree, at) => {
    report(at / dev.length / 2)
    const [read, second] = [heads.read(graph, weights, tree), partner.tagScores(tree.words)]
    const choices = tree.gold.map((word, row) => ({
      first: rowAt(read.tags, row),
      second: rowAt(second, row),
      right: [heads.tagNumber(word) ?? []].flat(),
    }))
    return { gold: tree.gold, read, choices }
  })
  const tagShares = fitShares(sentences.flatMap(({ choices }) => choices))

  const [ofArcs, ofLabels]: Choice[][] = [[], []]
  sentences.forEach(({ gold, read, choices }, at) => {
    report((1 + at / dev.length) / 2)
    const chosen = choices.map(({ first, second }) => heads.tagSet.choose(mixed(first, second, tagShares)))
    const words = chosen.map(({ upos, xpos, feats }, row): TaggedWord => {
      const word = { form: gold[row].form, upos, xpos, feats }
      return { ...word, lemma: lemmaOf(word) }
    })
    const roles = heads.roles(
      graph,
      weights,
      read,
      chosen.map(({ tag }) => tag),
    )
    const [own, other] = [arcScoresOf(weights, roles), partner.withTags(words)]
    const tree = gold.map(({ head }) => head as number)
    const [ownLabels, otherLabels] = [labelScores(graph, weights, roles, arcsOf(tree)), other.labelScores(tree)]
    gold.forEach(({ deprel }, row) => {
      const [first, second] = [own, other.arcs].map(({ values, size }) =>
        values.subarray((row + 1) * size, (row + 2) * size),
      )
      ofArcs.push({ first, second, right: [tree[row]] })
      if (labels.includes(deprel))
        ofLabels.push({
          first: rowAt(ownLabels, row),
          second: rowAt(otherLabels, row),
          right: [labels.indexOf(deprel)],
        })
    })
  })
  return { tags: tagShares, arcs: fitShares(ofArcs), labels: fitShares(ofLabels) }
}
