/**
 * The chance that a node which a tree lacks is right, on the scale of the tree's own confidences.
 *
 * A rival is right only if the node that it would replace is wrong. So it takes the same share of that node's
 * calibrated doubt as it has of the model's own doubt:
 *
 *     share(rival) = (1 − confidence(node)) · posterior(rival) / (1 − posterior(node))
 *
 * Where it would replace several nodes, the least of these holds. The posteriors of rivals that exclude each other sum
 * to at most 1 − posterior(node), so their shares and the node's confidence sum to at most 1.
 */
import { effectOn, type Rival } from '../../../common/constituency/alternatives'
import { isSameTree, partKey, type Constituent } from '../../../common/constituency/tree'
import type { Marginals } from '../../../common/distribution'
import { isWorthListing, SMALLEST_CHANCE, SMALLEST_RIVAL } from '../../../common/rivals'
import type { OfferScores } from '../../../common/tree-kinds'
import { sigmoid } from '../fitting/calibration'
import { chanceOfShare, type Scale } from './scale'
import { chanceOfOmission } from './slips'
import { chancesOfTrees, type Variant } from './tree-chances'

export interface ScoredNodes {
  nodes: readonly Constituent[]
  posteriors: readonly number[]
  confidences: readonly number[]
  scale: Scale
}

/** Platt's scaling for a rival that replaces nothing. It lies between the built-in English models' best on MASC dev. */
const ADDITION = { slope: 0.72, shift: -0.5 }
/** Some models add up their posteriors in single floats, so a smaller one is mostly rounding. */
const LEAST_POSTERIOR = 1e-5

function chanceOfAddition(posterior: number, scale: Scale): number {
  if (scale === 'model') return posterior
  if (scale === 'gold') return chanceOfOmission(posterior)
  return sigmoid(ADDITION.slope * Math.log(posterior / (1 - posterior + LEAST_POSTERIOR)) + ADDITION.shift)
}

function chanceOfRival(tree: ScoredNodes, part: Constituent, posterior: number): number {
  const { nodes, posteriors, confidences, scale } = tree
  if (posterior === 0) return 0
  let share = Infinity
  for (let node = 0; node < nodes.length; node++) {
    const effect = effectOn(nodes[node], posteriors[node], part, posterior)
    if (effect === null || effect === 'add') continue
    share = Math.min(share, ((1 - confidences[node]) * posterior) / Math.max(posterior, 1 - posteriors[node]))
  }
  return share === Infinity ? chanceOfAddition(posterior, scale) : chanceOfShare(share, scale)
}

/** The parts that are worth naming. Those that the tree has come with their own confidences. */
export function rivalsOf(tree: ScoredNodes, marginals: Marginals<Constituent>): Rival[] {
  const { nodes, posteriors, confidences } = tree
  const own = new Map(nodes.map((node, index) => [partKey(node), confidences[index]]))
  // Calibration may doubt a node far more than the model does, and then even a faint rival has a chance worth naming.
  const gains = posteriors.map((posterior, node) => (1 - confidences[node]) / Math.max(LEAST_POSTERIOR, 1 - posterior))
  const faintest = Math.max(LEAST_POSTERIOR, Math.min(SMALLEST_RIVAL, SMALLEST_CHANCE / Math.max(1, ...gains)))
  return marginals
    .above(faintest)
    .map(({ part, probability: posterior }) => {
      return { part, posterior, probability: own.get(partKey(part)) ?? chanceOfRival(tree, part, posterior) }
    })
    .filter(({ posterior, probability }) => isWorthListing(posterior, probability))
}

export function scoreNodeOffers<Offer extends { nodes: Constituent[]; probability: number }>(
  tree: ScoredNodes,
  marginals: Marginals<Constituent>,
  offers: Offer[],
): (Offer & OfferScores)[] {
  const own = new Map(tree.nodes.map((node, index) => [partKey(node), tree.confidences[index]]))
  const chanceOf = (part: Constituent): number =>
    own.get(partKey(part)) ?? chanceOfRival(tree, part, marginals.of(part))
  const confidences = offers.map(({ nodes }) => nodes.map(chanceOf))
  const variants = offers.map(({ nodes, probability }, rank): Variant => {
    const theirs = new Map(nodes.map((node, index) => [partKey(node), confidences[rank][index]]))
    const changes = new Map([...theirs].filter(([key]) => !own.has(key)))
    for (const [key, confidence] of own) if (!theirs.has(key)) changes.set(key, 1 - confidence)
    const kept = confidences[rank].filter((_, index) => own.has(partKey(nodes[index])))
    return { probability, kept, changes: isSameTree(nodes, tree.nodes) ? null : changes }
  })
  const chances =
    tree.scale === 'model' ? offers.map(({ probability }) => probability) : chancesOfTrees(tree.confidences, variants)
  return offers.map((offer, rank) => ({ ...offer, chance: chances[rank], confidences: confidences[rank] }))
}
