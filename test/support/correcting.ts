/** A simulated annotator who brings the open tree to gold through the window, and switches the view after each correction. */
import { samePart, sameSpan } from '../../common/constituency/tree'

const MOST_CORRECTIONS = 80

/** A node without children is a tag, and the tags give the words' places. */
async function nodesOnScreen(page) {
  const items = await page
    .getByRole('treeitem')
    .evaluateAll((all) => all.map((item) => [item.ariaLabel, Number(item.ariaLevel)]))
  const nodes = []
  let words = 0
  items.forEach(([name, level], index) => {
    const isTag = (items[index + 1]?.[1] ?? 0) <= level
    const written = name.split(' ')[0]
    nodes.push({
      label: isTag ? written : written.split(/[-=]/)[0],
      level,
      isTag,
      start: words,
      end: words,
      isOpen: true,
    })
    for (const above of nodes.slice(0, -1)) above.isOpen &&= above.level < level
    words += Number(isTag)
    for (const node of nodes) if (node.isOpen) node.end = words
  })
  return nodes
}

function nextForNodes(nodes, gold, hand) {
  const isRight = (node) => gold.some((wanted) => samePart(wanted, node))
  const missing = gold.find((wanted) => !nodes.some((node) => samePart(node, wanted)))
  const wrong = (test) => nodes.findIndex((node) => !isRight(node) && test(node))
  if (!missing) {
    const extra = nodes.findIndex(
      (node, index) => !isRight(node) || nodes.findIndex((other) => samePart(other, node)) < index,
    )
    return extra < 0 ? null : () => hand.remove(extra)
  }
  const mislabelled = wrong((node) => sameSpan(node, missing) && node.isTag === missing.isTag)
  if (mislabelled >= 0) return () => hand.relabel(mislabelled, missing.label)
  const misshapen = wrong(
    ({ label, start, end }) => label === missing.label && (start === missing.start || end === missing.end),
  )
  if (misshapen >= 0) {
    const side = nodes[misshapen].start === missing.start ? 'end' : 'start'
    return () => hand.moveEdge(misshapen, side, nodes[misshapen][side], missing[side])
  }
  return () =>
    hand.insert(
      nodes.findIndex(({ isTag, start }) => isTag && start === missing.start),
      missing,
    )
}

async function arcsOnScreen(page) {
  const names = await page.getByRole('treeitem').evaluateAll((all) => all.map((item) => item.ariaLabel))
  return names.map((name) => ({ head: parseInt(name) || 0, deprel: /–(\S+)→/.exec(name)[1] }))
}

function nextForArcs(arcs, gold, hand) {
  const word = gold.findIndex(({ head, deprel }, index) => arcs[index].head !== head || arcs[index].deprel !== deprel)
  if (word < 0) return null
  const { head, deprel } = gold[word]
  return () => (arcs[word].head === head ? hand.label(word, deprel) : hand.attach(word, head))
}

/** `gold` is the nodes in preorder, or each word's head and label. Gives the number of corrections. */
export async function correctToGold(window, hand, gold) {
  const [onScreen, nextFor] = 'head' in gold[0] ? [arcsOnScreen, nextForArcs] : [nodesOnScreen, nextForNodes]
  for (let made = 0; made < MOST_CORRECTIONS; made++) {
    const correction = nextFor(await onScreen(window.page), gold, hand)
    if (!correction) return made
    await window.edit(correction)
    await hand.switchView()
  }
  throw new Error(`The tree is not gold after ${MOST_CORRECTIONS} corrections.`)
}
