/**
 * Chu-Liu-Edmonds in Tarjan's O(n²) form. Each node takes its best incoming arc. When those close a cycle, the cycle
 * becomes one node, whose incoming arcs are scored by what they gain over the cycle's arc that they would replace.
 */
import { ROOT } from '../../../../common/dependency/tree'
import type { ArcScores } from './arc-scores'

export function bestSpanningTree(scores: ArcScores): number[] | null {
  const heads = arborescence(scores, 0)
  if (!heads || hasOneRoot(heads)) return heads
  // A toll on root arcs that outweighs any gain leaves as few roots as can be, and ranks one-root trees as before.
  let [least, most] = [Infinity, -Infinity]
  for (let cell = 0; cell < scores.values.length; cell++) {
    const score = scores.values[cell]
    if (score > most) most = score
    if (score < least && score > -Infinity) least = score
  }
  const tolled = arborescence(scores, 1 + scores.length * (most - least))
  return tolled && hasOneRoot(tolled) ? tolled : null
}

const hasOneRoot = (heads: number[]): boolean => heads.indexOf(ROOT) === heads.lastIndexOf(ROOT)

/** Reused between calls: k-best and KD-Fix decode one sentence hundreds of times. */
let work = workspace(64)

function workspace(size: number): { size: number; gains: Float64Array; targets: Int32Array } {
  return { size, gains: new Float64Array(size * size), targets: new Int32Array(size * size) }
}

/** The best tree with any number of roots, when each arc from the root costs `rootToll` more. Null if there is none. */
function arborescence({ size, values }: ArcScores, rootToll: number): number[] | null {
  if (work.size < size) work = workspace(size)
  // A cycle gets a new node, with a row of its own: by outside head, its best gain and the word that the arc enters.
  const { gains, targets } = work
  /** By word: the outermost cycle that holds it, or the word itself. */
  const group: number[] = []
  /** By node: the cycle that it was merged into, or -1. Nodes are the words, and then the cycles as they are found. */
  const partOf: number[] = []
  /** By node: the arc that it chose, and that arc's gain. */
  const chosenHead: number[] = []
  const chosenWord: number[] = []
  const chosenGain: number[] = []
  /** By node: the word from which the walk that reached it began. */
  const walk: number[] = []
  for (let word = 0; word < size; word++) {
    group.push(word)
    partOf.push(-1)
    chosenHead.push(-1)
    chosenWord.push(word)
    chosenGain.push(0)
    walk.push(word === ROOT ? ROOT : -1)
  }

  for (let start = 1; start < size; start++) {
    let node = group[start]
    while (walk[node] < 0) {
      walk[node] = start
      const row = node < size ? values : gains
      const offset = (node < size ? node : node - size) * size
      let head = ROOT
      let gain = row[offset] - (node < size ? rootToll : 0)
      for (let other = 1; other < size; other++) {
        if (row[offset + other] > gain && group[other] !== node) {
          gain = row[offset + other]
          head = other
        }
      }
      if (gain === -Infinity) return null
      chosenHead[node] = head
      chosenGain[node] = gain
      if (node >= size) chosenWord[node] = targets[offset + head]
      node = group[head]
      if (walk[node] !== start) continue

      const cycle = partOf.length
      const cycleOffset = (cycle - size) * size
      gains.fill(-Infinity, cycleOffset, cycleOffset + size)
      for (let member = node; partOf[member] < 0; member = group[chosenHead[member]]) {
        partOf[member] = cycle
        const isWord = member < size
        const memberRow = isWord ? values : gains
        const memberOffset = (isWord ? member : member - size) * size
        for (let other = 0; other < size; other++) {
          const relative =
            memberRow[memberOffset + other] - chosenGain[member] - (isWord && other === ROOT ? rootToll : 0)
          if (relative > gains[cycleOffset + other]) {
            gains[cycleOffset + other] = relative
            targets[cycleOffset + other] = isWord ? member : targets[memberOffset + other]
          }
        }
      }
      for (let word = 1; word < size; word++) if (partOf[group[word]] === cycle) group[word] = cycle
      partOf.push(-1)
      walk.push(-1)
      node = cycle
    }
  }

  // From the outermost cycle in: an arc into a cycle overrides the choice of every node that it enters.
  const heads = Array<number>(size - 1)
  const overridden = new Uint8Array(partOf.length)
  for (let node = partOf.length - 1; node > ROOT; node--) {
    if (overridden[node]) continue
    heads[chosenWord[node] - 1] = chosenHead[node]
    for (let inner = chosenWord[node]; inner !== node; inner = partOf[inner]) overridden[inner] = 1
  }
  return heads
}
