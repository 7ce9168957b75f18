import fc from 'fast-check'
import { expect, test } from 'vitest'
import { layOutTree } from '../../common/constituency/geometry'
import { hierarchyOfNodes, nodesOfRow, outlineOf } from '../../common/constituency/hierarchy'
import { contains } from '../../common/constituency/tree'
import { hierarchyOfArcs } from '../../common/dependency/hierarchy'
import { withItem } from '../../common/dependency/items'
import { layOutInSight, withLabelsWithin } from '../../common/dependency/sight-geometry'
import { tierValues, translationsIn } from '../../common/dependency/tiers'
import { NO_TAGS } from '../../common/dependency/tree'
import { BOX_HEIGHT, estimateWidth } from '../../common/drawing'
import { ancestorsOf, anchorShifter, locate, sightOf, sureSubtrees, wholeSight } from '../../common/sight'
import { writtenTokens } from '../../common/written-tokens'
import { fitting } from '../../renderer/shared/fitting'
import { randomTree } from '../support/enumeration'
import { treesIn } from '../support/models'

const WORDS = [...'abcdefghij']
const choices = fc.record({ root: fc.option(fc.nat(99)), folds: fc.array(fc.nat(99), { maxLength: 4 }) })

function chosenSight({ parents, anchors }, { root, folds }) {
  const foldable = [...anchors.keys()].filter((part) => anchors[part])
  const pick = (number) => foldable[number % foldable.length] ?? null
  return sightOf(
    parents,
    root === null ? null : pick(root),
    folds.flatMap((fold) => pick(fold) ?? []),
  )
}

test('the drawing and the outline show each word in sight once, alone or in a fold, and the same nodes', () => {
  const property = fc.property(randomTree(WORDS.length, ['S', 'NP'], ['T']), choices, (nodes, chosen) => {
    const sight = chosenSight(hierarchyOfNodes(nodes), chosen)
    const isUnder = (upper, lower) => upper <= lower && contains(nodes[upper], nodes[lower])
    const visible = [...nodes.keys()].filter(
      (node) =>
        (sight.root === null || isUnder(sight.root, node)) &&
        ![...sight.folded].some((fold) => fold !== node && isUnder(fold, node)),
    )
    const { start, end } = nodes[sight.root] ?? { start: 0, end: WORDS.length }
    const tree = { wrapper: null, nodes, empties: [] }

    const { nodes: boxes, columns, boxes: all } = layOutTree(tree, WORDS, estimateWidth, { sight })
    expect(boxes.map(({ index }) => index)).toEqual(visible)
    expect(columns.flatMap((column) => WORDS.slice(column.start, column.end))).toEqual(WORDS.slice(start, end))
    const overlap = (a, b) =>
      a !== b && Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < BOX_HEIGHT
    expect(all.some((a) => all.some((b) => overlap(a, b)))).toBe(false)

    const rows = outlineOf(tree, WORDS.length, sight, true)
    expect(rows.flatMap(nodesOfRow)).toEqual(visible)
    const wordsOf = (leaf) => (leaf.kind === 'fold' ? WORDS.slice(leaf.start, leaf.end) : WORDS[leaf.word])
    expect(rows.flatMap(({ leaves }) => leaves.flatMap(wordsOf))).toEqual(WORDS.slice(start, end))
    for (const { phrase, depth } of rows.filter(({ phrase }) => phrase !== null))
      expect(depth).toBe(visible.filter((above) => above !== phrase && isUnder(above, phrase)).length)
  })
  fc.assert(property, { numRuns: 200 })
})

test('words after a phrase get a row of their own in the outline', () => {
  const [{ words, tree }] = treesIn('(S (NP (D a) (N b)) (R c) (R d) (VP (V e) (NP (-NONE- *))) (. .))')
  const rows = outlineOf(tree, words.length, wholeSight(tree.nodes.length), true)
  const text = ({ depth, phrase, leaves }) =>
    [depth, tree.nodes[phrase]?.label, ...leaves.map((leaf) => words[leaf.word] ?? leaf.text)].join(' ')
  expect(rows.map(text)).toEqual(['0 S', '1 NP a b', '1  c d', '1 VP e *', '1  .'])
})

test('any heads, cycles and crossing arcs among them, can be folded and drawn, with every label on its own arc', () => {
  const heads = fc.array(fc.option(fc.nat(WORDS.length)), { minLength: WORDS.length, maxLength: WORDS.length })
  const property = fc.property(heads, choices, fc.nat(600), (drawn, chosen, left) => {
    const words = drawn.map((head, index) => ({ head: head === index + 1 ? 0 : head, deprel: 'dep', upos: 'X' }))
    const hierarchy = hierarchyOfArcs(words)
    const sight = chosenSight(hierarchy, chosen)
    const above = (word) => ancestorsOf(hierarchy.parents, word)
    const visible = [...words.keys()].filter(
      (word) =>
        [word, ...above(word), null].includes(sight.root) && !above(word).some((head) => sight.folded.has(head)),
    )
    const geometry = layOutInSight(WORDS, words, estimateWidth, sight, [WORDS.map((_, word) => ['gloss'.repeat(word)])])
    expect(geometry.columns.map(({ index }) => index)).toEqual(visible)
    expect(geometry.arcs.map(({ index }) => index)).toEqual(visible.filter((word) => words[word].head !== null))
    for (const { index, width, isFold } of geometry.columns)
      if (!isFold) expect(width).toBeGreaterThan(estimateWidth('gloss'.repeat(index), 'label'))
    for (const { fromX, toX, labelX, labelWidth } of withLabelsWithin(geometry, left, left + 200).arcs)
      expect(Math.abs(labelX - (fromX + toX) / 2)).toBeLessThanOrEqual(
        Math.max(0, (Math.abs(toX - fromX) - labelWidth) / 2),
      )
  })
  fc.assert(property, { numRuns: 200 })
})

test('folding what is sure hides no unsure part, and leaves no sure phrase of two words open but the top', () => {
  const property = fc.property(
    randomTree(WORDS.length, ['S', 'NP'], ['T']),
    fc.array(fc.nat(25), { maxLength: 4 }),
    (nodes, unsure) => {
      const hierarchy = hierarchyOfNodes(nodes)
      const folds = sureSubtrees(
        hierarchy,
        nodes.map((_, node) => !unsure.includes(node)),
        null,
      )
      const under = (upper) => [...nodes.keys()].filter((node) => node >= upper && contains(nodes[upper], nodes[node]))
      const sure = [...nodes.keys()].filter((node) => {
        const length = nodes[node].end - nodes[node].start
        return length > 1 && length < WORDS.length && !under(node).some((part) => unsure.includes(part))
      })
      expect(folds).toEqual(sure)
    },
  )
  fc.assert(property, { numRuns: 200 })
})

test('a fold follows a relabelled node, and a zoom widens when its node is gone', () => {
  const hierarchyOf = (brackets) => hierarchyOfNodes(treesIn(brackets)[0].tree.nodes)
  const anchor = hierarchyOf('(S (V a) (NP (D b) (N c)))').anchors[2]
  expect(locate(hierarchyOf('(S (VP (V a)) (XP (D b) (N c)))'), anchor)).toBe(3)
  expect(locate(hierarchyOf('(S (V a) (D b) (N c))'), anchor)).toBeNull()
  expect(locate(hierarchyOf('(S (V a) (D b) (N c))'), anchor, true)).toBe(0)
})

test('folds keep their words when others are split or merged', () => {
  const spans = (after) =>
    [
      [0, 1],
      [0, 2],
      [2, 4],
    ]
      .map(([start, end]) => anchorShifter([...'abcd'], after)({ key: 'k', start, end }))
      .map(({ start, end }) => after.slice(start, end).join(''))
  expect(spans(['a', 'b1', 'b2', 'c', 'd'])).toEqual(['a', 'ab1b2', 'cd'])
  expect(spans(['a', 'b', 'cd'])).toEqual(['a', 'ab', 'cd'])
})

test('a tier reads and writes one key of MISC, and leaves the rest as it is', () => {
  const misc = 'MGloss=x|Gloss=go=PST|Odd|SpaceAfter=No'
  expect(tierValues('misc:Gloss', NO_TAGS, misc)).toEqual(['go=PST'])
  expect(tierValues('feats', { ...NO_TAGS, feats: 'A=1|B=2' }, misc)).toEqual(['A=1', 'B=2'])
  expect(tierValues('lemma', NO_TAGS, misc)).toEqual([])
  expect(withItem(misc, 'Gloss', 'went')).toBe('MGloss=x|Gloss=went|Odd|SpaceAfter=No')
  expect(withItem('_', 'Gloss', 'went')).toBe('Gloss=went')
  expect(withItem('Gloss=went', 'Gloss', '_')).toBe('_')
})

test('translations are found under the names that treebanks give them', () => {
  const names = ['text_en', 'text[eng]', 'text-fra', 'translation', 'english_text', 'translit', 'gloss']
  const others = [
    '# text = a',
    '# sent_id = 1',
    '# original_text = a',
    '# translation_id = 4',
    '# text_en =',
    '# english',
  ]
  const found = translationsIn([...others, ...names.map((name) => `# ${name} = It is 5:30 = late.`)])
  expect(found).toEqual(names.map((name) => ({ name, text: 'It is 5:30 = late.' })))
})

test('the text is spaced as it was written, with multiword tokens whole', () => {
  const written = (...given) =>
    writtenTokens(...given)
      .map(({ form, spaceAfter }) => form + (spaceAfter ? ' ' : ''))
      .join('')
      .trim()
  expect(written('Voy al mar.', ['Voy', 'a', 'el', 'mar', '.'], [{ id: '2-3', form: 'al' }])).toBe('Voy al mar.')
  expect(written('我爱猫。', ['我', '爱', '猫', '。'], [])).toBe('我爱猫。')
  expect(written('Say "no", then.', ['Say', '``', 'no', "''", ',', 'then', '.'], [])).toBe("Say `` no '' , then.")
})

test('a bar gives up its least needed items, and makes room for their menu', () => {
  const items = [0, 2, 1, 2].map((rank) => ({ rank, width: 50 }))
  expect(fitting(items, 200, 30)).toEqual([true, true, true, true])
  expect(fitting(items, 199, 30)).toEqual([true, true, true, false])
  expect(fitting(items, 170, 30)).toEqual([true, false, true, false])
})
