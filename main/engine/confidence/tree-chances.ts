/**
 * The chance that each of the n best is wholly right, from the chances of its parts. So no tree is likelier than its
 * least sure part, and the trees together have at most 1.
 */

/** Errors come together, so all parts but the least sure count only to this power. Chosen on MASC and EWT dev. */
const INDEPENDENCE = 0.55

export interface Variant {
  /** The model's own probability of the tree. */
  probability: number
  /** The confidences of the parts that it has in common with the tree on screen. */
  kept: number[]
  /** The chances of what it changes, each under a name that is the same in every variant. Null for the tree on screen. */
  changes: Map<string, number> | null
}

function chanceOfAll(chances: readonly number[]): number {
  const least = Math.min(1, ...chances)
  return least > 0 ? least * (chances.reduce((product, chance) => product * chance, 1) / least) ** INDEPENDENCE : 0
}

/**
 * One change to a tree often brings others with it, so only a variant's least likely change counts. The variants that
 * make that change share its chance by their own probabilities.
 */
export function chancesOfTrees(confidences: readonly number[], variants: readonly Variant[]): number[] {
  const ofShown = chanceOfAll(confidences)
  const chances = variants.map(({ probability, kept, changes }) => {
    if (!changes || probability === 0) return 0
    // A tree that only stacks the same nodes otherwise has no change with a chance of its own.
    if (changes.size === 0) return Math.min(probability, chanceOfAll(kept))
    const [name, chance] = [...changes].reduce((least, change) => (change[1] < least[1] ? change : least))
    const alike = variants.reduce((sum, other) => sum + (other.changes?.has(name) ? other.probability : 0), 0)
    return (chanceOfAll([...kept, chance]) * probability) / alike
  })
  const total = chances.reduce((sum, chance) => sum + chance, 0)
  const shrinkage = total > 1 - ofShown ? (1 - ofShown) / total : 1
  return variants.map(({ changes }, rank) => (changes ? chances[rank] * shrinkage : ofShown))
}
