/**
 * Adapts latent grammars to new trees without their own training data. One E step on the new trees gives expected counts,
 * which are added to those that the old probabilities stand for.
 */
import { BlockLayout, fromCode } from './blocks'
import { Em } from './em'
import type { LatentGrammar } from './latent-grammar'
import { LatentParser } from './latent-parser'
import { Profiles } from './profiles'
import { countSkeleton, rulesOf, Symbols, type PlainTree, type StoredSkeleton } from './skeleton'
import type { StoredGrammar, StoredLatent } from './stored'
import { treebankForest } from './treebank-forest'

/** How many old trees a new one is worth. */
const WEIGHT = 4
/** The share of a rule's new counts that is spread evenly over its parent's subsymbols, as in training. */
const SMOOTHING = 0.02

export function adaptLatent(
  stored: StoredLatent,
  trees: readonly PlainTree[],
  report: (share: number) => void,
): StoredLatent {
  const old = new LatentParser(stored)
  const skeleton = countSkeleton(trees, { skeleton: stored.skeleton, weight: WEIGHT })
  const symbols = new Symbols(skeleton.phrases, skeleton.tags)
  const profiles = new Profiles(skeleton, symbols)
  const own = countSkeleton(trees, {
    skeleton: { ...skeleton, rules: new Int32Array(0), chains: [], lexicon: [] },
    weight: 1,
  })
  const forest = treebankForest(trees, own, symbols, profiles, (row) => row)
  const origins = Array.from({ length: symbols.size + 1 }, (_, symbol) => symbols.translate(symbol, old.symbols))
  const numbered = (from: StoredSkeleton, names: Symbols): Map<number, number> =>
    new Map(rulesOf(from).map(({ parent, left, right }, rule) => [names.ruleKey(parent, left, right), rule]))
  const [oldRules, ownRules, rules] = [
    numbered(stored.skeleton, old.symbols),
    numbered(own, symbols),
    rulesOf(skeleton),
  ]
  const oldRuleOf = (...shape: number[]): number | undefined => {
    const [parent, left, right] = shape.map((symbol) => origins[symbol])
    return parent === undefined || left === undefined || right === undefined
      ? undefined
      : oldRules.get(old.symbols.ruleKey(parent, left, right))
  }
  const oldRows = profiles.translate(old.profiles, origins)
  const rowOfRule = new Map(forest.leaves.map(({ node, row }) => [forest.rules[node], row]))
  const em = new Em(forest, Math.max(...stored.grammars.flatMap(({ widths }) => widths)), undefined)

  const adapt = (grammar: LatentGrammar): StoredGrammar => {
    const { frequencies, profiles: oldProfiles, widths: oldWidths } = grammar.stored
    const widths = origins.map((origin) => (origin === undefined ? 1 : oldWidths[origin]))
    const starts = oldWidths.map((_, symbol) => oldWidths.slice(0, symbol).reduce((sum, width) => sum + width, 0))
    const counts = origins.map((origin, symbol) =>
      origin === undefined ? [0] : Array.from(frequencies.subarray(starts[origin], starts[origin] + widths[symbol])),
    )
    const shares = counts.map((own) =>
      own.map((count) => (count + 0.01) / own.reduce((sum, other) => sum + other + 0.01, 0)),
    )
    const oldOffsets = old.profiles.offsets(oldWidths)
    const profileOf = (row: number, x: number): number =>
      oldRows[row].row < 0 ? 1 : fromCode(oldProfiles.codes[oldOffsets[oldRows[row].row] + x])

    // On given trees only a rule's ratios between subsymbols matter. A new rule starts with none of its own.
    const layout = new BlockLayout(forest.shapes, widths)
    const start = new Float32Array(layout.length)
    forest.shapes.forEach(({ parent, left, right }, rule) => {
      const [row, known] = [rowOfRule.get(rule), oldRuleOf(parent, left, right)]
      layout.forEachRun(rule, (at, x, y, run) => {
        for (let z = 0; z < run; z++) {
          if (row !== undefined) start[at] = profileOf(row, x) / shares[parent][x]
          else
            start[at + z] =
              known === undefined
                ? shares[left][y] * shares[right][z]
                : grammar.weights[grammar.layout.runAt(known, x, y) + z]
        }
      })
    })
    const expected = em.run({ layout, weights: start, isNormal: true }, (iteration) => {
      iteration.expect()
      iteration.count(false)
      return iteration.weights.slice()
    })

    const all = new BlockLayout(rules, widths)
    const [sums, totals] = [new Float32Array(all.length), widths.map((width) => new Float64Array(width))]
    rules.forEach(({ parent, left, right }, rule) => {
      const [known, added] = [oldRuleOf(parent, left, right), ownRules.get(symbols.ruleKey(parent, left, right))]
      const pooled = new Float32Array(widths[left] * widths[right])
      if (added !== undefined)
        layout.forEachRun(added, (at, _x, y, run) =>
          expected.subarray(at, at + run).forEach((count, z) => (pooled[y * run + z] += count)),
        )
      all.forEachRun(rule, (at, x, y, run) => {
        const [before, after] = [
          known === undefined ? -1 : grammar.layout.runAt(known, x, y),
          added === undefined ? -1 : layout.runAt(added, x, y),
        ]
        for (let z = 0; z < run; z++) {
          if (before >= 0) sums[at + z] = counts[parent][x] * grammar.weights[before + z]
          if (after >= 0)
            sums[at + z] +=
              WEIGHT * ((1 - SMOOTHING) * expected[after + z] + SMOOTHING * shares[parent][x] * pooled[y * run + z])
          totals[parent][x] += sums[at + z]
        }
      })
    })

    const offsets = profiles.offsets(widths)
    const wordCounts = new Float64Array(offsets[offsets.length - 1])
    oldRows.forEach(({ count }, row) => {
      for (let x = 0; x < offsets[row + 1] - offsets[row]; x++) wordCounts[offsets[row] + x] = count * profileOf(row, x)
    })
    for (const [rule, row] of rowOfRule)
      layout.forEachRun(rule, (at, x) => (wordCounts[offsets[row] + x] += WEIGHT * expected[at]))
    return {
      widths,
      frequencies: Float32Array.from(
        totals.flatMap((own, symbol) => (symbols.isTag(symbol) ? counts[symbol] : [...own])),
      ),
      rules: all.encode(sums, rules.length, (parent, x) => totals[parent][x] || 1),
      profiles: profiles.estimate(wordCounts, widths),
    }
  }
  const grammars = old.grammars.map((grammar, index) => {
    report(index / old.grammars.length)
    return adapt(grammar)
  })
  return { skeleton, pruner: old.pruner && adapt(old.pruner), grammars }
}
