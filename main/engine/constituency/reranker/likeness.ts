import { parentsOf } from '../../../../common/constituency/tree'
import type { PlainTree } from '../latent/skeleton'

/** Tuned on the English dev set. */
const LEAST_WEIGHT = 0.3
const ROUNDS = 30

function eventsOf(trees: readonly PlainTree[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const { words, nodes } of trees) {
    parentsOf(nodes).forEach((parent, index) => {
      const { label, isTag, start } = nodes[index]
      const event = `${nodes[parent]?.label} ${label} ${isTag ? words[start] : nodes[index + 1]?.label}`
      counts.set(event, (counts.get(event) ?? 0) + 1)
    })
  }
  return counts
}

/**
 * Treebanks differ in their conventions, and a reranker learns just such details. So each training file counts by how
 * much of the dev trees it explains, for its size, in a mixture of the files that is fitted by EM.
 */
export function likenessToDev(files: readonly (readonly PlainTree[])[], dev: readonly PlainTree[]): number[] {
  const counts = files.map(eventsOf)
  const sizes = counts.map((own) => [...own.values()].reduce((sum, count) => sum + count, 1))
  const events = [...eventsOf(dev)].map(([event, count]) => ({
    count,
    chances: counts.map((own, file) => (own.get(event) ?? 0) / sizes[file]),
  }))
  let shares = files.map(() => 1)
  for (let round = 0; round < ROUNDS; round++) {
    const next = files.map(() => 1e-9)
    for (const { count, chances } of events) {
      const total = chances.reduce((sum, chance, file) => sum + chance * shares[file], 0)
      if (total > 0) chances.forEach((chance, file) => (next[file] += (count * chance * shares[file]) / total))
    }
    shares = next
  }
  const densities = shares.map((share, file) => share / sizes[file])
  return densities.map((density) => Math.max(LEAST_WEIGHT, density / Math.max(...densities)))
}
