/** Small latent models, and a slow reference that enumerates their trees. It shares no code with the kernels. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { rulesOf } from '../../main/engine/constituency/latent/skeleton'
import { trainLatent } from '../../main/engine/constituency/latent/train'
import { readHeadRules } from '../../main/treebank/formats/head-rules'
import { Random } from '../../main/engine/fitting/random'
import { randomTree } from './enumeration'
import { ROOT } from './paths'

export const PENN_HEADS = readHeadRules(readFileSync(join(ROOT, 'resources/heads/penn-english.txt'), 'utf8'), 'heads')
export const quietly = (seed = 1) => ({ random: new Random(seed), report() {} })

export const someWords = (minLength, maxLength) => fc.array(fc.constantFrom('x', 'y', 'z'), { minLength, maxLength })
export const goldTree = (most, phrases = ['S', 'A'], tags = ['T', 'U']) =>
  someWords(1, most).chain((words) => randomTree(words.length, phrases, tags).map((nodes) => ({ words, nodes })))
export const smallTreebank = fc.array(goldTree(4), { minLength: 3, maxLength: 6 })
export const latentOf = (trees, plan = {}) => trainLatent(trees, { rounds: 3, grammars: 1, ...plan }, quietly())

/** Every tree whose unary chains the treebank has, with its probability summed over subsymbols, and its rules' places. */
export function enumerateLatent({ skeleton }, parser, grammar, words) {
  const { symbols, profiles } = parser
  const { layout, weights } = grammar
  const rules = rulesOf(skeleton).map((rule, number) => ({ ...rule, number }))
  const chains = new Set(skeleton.chains.map(String))
  const values = (symbol, of) => Array.from({ length: layout.widths[symbol] }, (_, x) => of(x))
  const shown = (symbol, start, end) =>
    symbols.labelOf(symbol) ? [{ label: symbols.labelOf(symbol), start, end, isTag: symbols.isTag(symbol) }] : []
  const apply = ({ parent, number }, left, right) =>
    values(parent, (x) =>
      left.reduce(
        (sum, l, y) => sum + right.reduce((own, r, z) => own + l * r * weights[layout.runAt(number, x, y) + z], 0),
        0,
      ),
    )

  const memo = new Map()
  const over = (start, end) => {
    if (memo.has(`${start} ${end}`)) return memo.get(`${start} ${end}`)
    const items = []
    if (end - start === 1) {
      for (const reading of profiles.readings(words[start]))
        items.push({
          chain: [reading.symbol],
          inside: values(reading.symbol, (x) => grammar.emission(reading, x)),
          nodes: shown(reading.symbol, start, end),
          steps: [],
        })
    }
    for (let split = start + 1; split < end; split++)
      for (const rule of rules)
        for (const left of over(start, split).filter(({ chain }) => chain[0] === rule.left))
          for (const right of over(split, end).filter(({ chain }) => chain[0] === rule.right))
            items.push({
              chain: [rule.parent],
              inside: apply(rule, left.inside, right.inside),
              nodes: [...shown(rule.parent, start, end), ...left.nodes, ...right.nodes],
              steps: [
                ...left.steps,
                ...right.steps,
                `${start} ${split} ${left.chain}`,
                `${split} ${end} ${right.chain}`,
                `${rule.number}: ${start} ${split} ${end}`,
              ],
            })
    if (items.length > 4000) fc.pre(false)
    for (const { chain, inside, nodes, steps } of items) {
      for (const rule of rules.filter(({ left, right }) => left === symbols.none && right === chain[0])) {
        if (rule.parent === 0 || chains.has(String([rule.parent, ...chain])))
          items.push({
            chain: [rule.parent, ...chain],
            inside: apply(rule, [1], inside),
            nodes: [...shown(rule.parent, start, end), ...nodes],
            steps,
          })
      }
    }
    memo.set(`${start} ${end}`, items)
    return items
  }
  return over(0, words.length)
    .filter(({ chain }) => chain[0] === 0)
    .map(({ nodes, inside, steps, chain }) => ({ nodes, probability: inside[0], steps: [...steps, `root ${chain}`] }))
}
