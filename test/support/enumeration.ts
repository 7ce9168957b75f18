/** Brute force over a written grammar's own rules. It shares no code with the chart. */
import fc from 'fast-check'

const SYMBOLS = ['S', 'A', 'B', 'C']
const WORDS = ['x', 'y']

/** Long rules, words inside rules, and symbols that are both tag and phrase. With `cycles`, unary rules go any way. */
export function randomGrammar({ cycles }) {
  const child = fc.oneof(
    { arbitrary: fc.constantFrom(...SYMBOLS).map((symbol) => ({ symbol })), weight: 4 },
    fc.constantFrom(...WORDS).map((word) => ({ word })),
  )
  const rule = fc.record({
    parent: fc.constantFrom(...SYMBOLS),
    children: fc
      .constantFrom(1, 1, 2, 2, 2, 3, 4)
      .chain((length) => fc.array(child, { minLength: length, maxLength: length })),
    probability: fc.integer({ min: 1, max: 97 }).map((percent) => percent / 100),
  })
  return fc
    .uniqueArray(rule, { minLength: 8, maxLength: 14, selector: (r) => JSON.stringify([r.parent, r.children]) })
    .map((drawn) => {
      const isUnary = (r) => r.children.length === 1 && 'symbol' in r.children[0]
      const goesUp = (r) => isUnary(r) && SYMBOLS.indexOf(r.children[0].symbol) <= SYMBOLS.indexOf(r.parent)
      const words = SYMBOLS.slice(1).map((parent, index) => ({
        parent,
        children: [{ word: WORDS[index % 2] }],
        probability: 0.3 + index / 7,
      }))
      const rules = drawn
        .filter(
          (r) =>
            (cycles || !goesUp(r)) &&
            !words.some(
              (w) => w.parent === r.parent && r.children.length === 1 && w.children[0].word === r.children[0].word,
            ),
        )
        .map((r) => (goesUp(r) ? { ...r, probability: r.probability / 30, closesCycle: true } : r))
      return { start: 'S', rules: [...rules, ...words] }
    })
}

export const randomWords = (most) => fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: most })

export class TooMany extends Error {}

/** Every tree, best first, that uses at most `rounds` rules that close a unary cycle. */
export function enumerate(grammar, words, rounds = 0) {
  const memo = new Map()
  const capped = (list) => {
    if (list.length > 20_000) throw new TooMany()
    return list
  }
  const ofChild = (child, start, end, budget) => {
    if ('word' in child)
      return end === start + 1 && words[start] === child.word ? [{ nodes: [], probability: 1, used: 0 }] : []
    const key = `${child.symbol} ${start} ${end} ${budget}`
    if (!memo.has(key)) {
      const trees = grammar.rules.flatMap(({ parent, children, probability, closesCycle }) => {
        const cost = closesCycle ? 1 : 0
        if (parent !== child.symbol || cost > budget) return []
        const node = { label: parent, start, end, isTag: children.length === 1 && 'word' in children[0] }
        return ofRow(children, start, end, budget - cost).map((row) => ({
          nodes: [node, ...row.nodes],
          probability: probability * row.probability,
          used: row.used + cost,
        }))
      })
      memo.set(key, capped(trees))
    }
    return memo.get(key)
  }
  const ofRow = ([first, ...rest], start, end, budget) => {
    if (rest.length === 0) return ofChild(first, start, end, budget)
    const rows = []
    for (let split = start + 1; split <= end - rest.length; split++) {
      for (const left of ofChild(first, start, split, budget)) {
        for (const right of ofRow(rest, split, end, budget - left.used)) {
          rows.push({
            nodes: [...left.nodes, ...right.nodes],
            probability: left.probability * right.probability,
            used: left.used + right.used,
          })
        }
        capped(rows)
      }
    }
    return rows
  }
  return ofChild({ symbol: grammar.start }, 0, words.length, rounds).sort((a, b) => b.probability - a.probability)
}

const is = (node, part) =>
  node.label === part.label &&
  node.start === part.start &&
  node.end === part.end &&
  (part.isTag ?? node.isTag) === node.isTag
export const has = (nodes, part) => nodes.some((node) => is(node, part))
export const keyOf = (nodes) => nodes.map(({ label, start, end, isTag }) => `${label} ${start} ${end} ${isTag}`).join()
export const total = (trees) => trees.reduce((sum, tree) => sum + tree.probability, 0)

export function satisfies(nodes, { prefix, require, forbid, stacked }) {
  const inOrder = (pin) => {
    const pins = require.filter((other) => other.start === pin.start && other.end === pin.end)
    return nodes.reduce((met, node) => met + Number(met < pins.length && is(node, pins[met])), 0) === pins.length
  }
  return (
    prefix.every((part, index) => nodes[index] && is(nodes[index], part)) &&
    require.every((part) => (stacked ? inOrder(part) : has(nodes, part))) &&
    !forbid.some((part) => has(nodes, part))
  )
}

/** A random well-formed tree in which every word has a tag. */
export function randomTree(length, phrases, tags) {
  return fc.infiniteStream(fc.nat(1000)).map((stream) => {
    const pick = (count) => stream.next().value % count
    const build = (start, end, isTop) => {
      const height = end - start > 1 || isTop ? 1 + Number(pick(4) === 0) : Math.max(0, pick(4) - 1)
      const nodes = Array.from({ length: height }, () => ({
        label: phrases[pick(phrases.length)],
        start,
        end,
        isTag: false,
      }))
      if (end - start === 1) return [...nodes, { label: tags[pick(tags.length)], start, end, isTag: true }]
      for (let from = start; from < end;) {
        const to = from + 1 + pick(from === start ? end - from - 1 : end - from)
        nodes.push(...build(from, to, false))
        from = to
      }
      return nodes
    }
    return build(0, length, true)
  })
}

/** Drawn from the sentence's own trees, so that they are often, but not always, satisfiable. */
export function constraintsFrom(trees, stream) {
  const pick = (list) => list[stream.next().value % list.length]
  const some = () =>
    Array.from({ length: pick([0, 1, 1, 2]) }, () => pick(pick(trees).nodes)).map((node) =>
      pick([node, { ...node, isTag: undefined }]),
    )
  const { nodes } = pick(trees)
  return {
    prefix: nodes.slice(0, pick([0, pick([...nodes.keys()]) + 1])),
    require: some(),
    forbid: some().slice(0, 1),
    stacked: pick([false, true]),
  }
}
