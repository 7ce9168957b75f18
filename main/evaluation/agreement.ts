/** How far two annotators agree. */
import { spanKey, type TreeNode } from '../../common/constituency/tree'
import type { Content } from '../../common/content'
import type { Agreement } from '../../common/queue'
import { Parseval } from '../engine/tuning/parseval'

/** Cohen's kappa (1960): the agreement beyond what the two annotators' own label frequencies would give by chance. */
export function kappa(pairs: readonly (readonly [string, string])[]): number {
  const counts = [new Map<string, number>(), new Map<string, number>()]
  for (const pair of pairs) pair.forEach((label, side) => counts[side].set(label, (counts[side].get(label) ?? 0) + 1))
  const observed = pairs.filter(([a, b]) => a === b).length / pairs.length
  const chance =
    [...counts[0]].reduce((sum, [label, count]) => sum + count * (counts[1].get(label) ?? 0), 0) / pairs.length ** 2
  return pairs.length === 0 || chance === 1 ? 1 : (observed - chance) / (1 - chance)
}

/** Each pair has the same words. */
export function agreementOf(
  pairs: Iterable<[ours: Content, theirs: Content, isIdentical: boolean]>,
  ourCount: number,
  theirCount: number,
): Omit<Agreement, 'onlyFirst' | 'onlySecond'> {
  const parseval = new Parseval()
  const labels: Record<string, [string, string][]> = {}
  const note = (name: string, a: string, b: string): number => (labels[name] ??= []).push([a, b])
  const tally = { sentences: 0, identical: 0, words: 0, heads: 0, arcs: 0 }
  for (const [{ words, annotation: ours }, { annotation: theirs }, isIdentical] of pairs) {
    tally.sentences++
    tally.identical += Number(isIdentical)
    if ('nodes' in ours && 'nodes' in theirs) {
      parseval.add(words.length, ours.nodes, theirs.nodes)
      // Labels are compared on the spans that both trees have. Of several phrases over one span, the lowest counts.
      const bySpan = (nodes: TreeNode[]): Map<string, TreeNode> =>
        new Map(nodes.map((node) => [`${spanKey(node)} ${node.isTag}`, node]))
      const others = bySpan(theirs.nodes)
      for (const [key, { label, isTag }] of bySpan(ours.nodes))
        if (others.has(key)) note(isTag ? 'Tags' : 'Phrase labels', label, others.get(key)?.label ?? '')
    } else if ('words' in ours && 'words' in theirs) {
      ours.words.forEach(({ head, deprel, upos }, index) => {
        const other = theirs.words[index]
        tally.words++
        tally.heads += Number(head === other.head)
        tally.arcs += Number(head === other.head && deprel === other.deprel)
        note('Relations', deprel, other.deprel)
        note('UPOS', upos, other.upos)
      })
    }
  }
  const { sentences, identical, words, heads, arcs } = tally
  return {
    sentences,
    identical,
    unmatched: ourCount + theirCount - 2 * sentences,
    scores: words > 0 ? { UAS: (100 * heads) / words, LAS: (100 * arcs) / words } : { F1: parseval.scores().f1 },
    kappas: Object.fromEntries(Object.entries(labels).map(([name, own]) => [name, kappa(own)])),
  }
}
