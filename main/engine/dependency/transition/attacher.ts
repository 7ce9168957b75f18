/** The transition parser's attachment classifier: greedy, linear, and trained on the states that its own mistakes lead to. */
import { forEachEpoch, type Training } from '../../fitting/random'
import { PackedTable, tableMask, type Table } from '../../fitting/packed-table'
import { AveragedTable, type TableStart } from '../../fitting/weights'
import type { WordAtoms } from '../word-atoms'
import { ACTIONS, Configuration, LEFT, RIGHT, SHIFT } from './configuration'
import { extractTransitionFeatures, nextVerbsOf, TRANSITION_FEATURES } from './features'

/** The right action must win by this much, where an update moves each feature's weight by 1. */
const MARGIN = 0.7 * TRANSITION_FEATURES
const DROPOUT = 0.2
const EXPLORATION = 0.9
const SLOTS_PER_WORD = 20
const MOST_BITS = 21

/** Steers a parse: heads that are wanted, or NOBODY, and arcs that are not. */
export interface Steering {
  wanted: readonly number[]
  isBanned(word: number, head: number): boolean
}

export interface AttachmentExample {
  /** The same words with different tags. An epoch sees one of them. */
  versions: WordAtoms[]
  /** Projective. */
  heads: readonly number[]
}

const features = new Int32Array(TRANSITION_FEATURES)
const scores = new Float64Array(ACTIONS)

function scoreActions(weights: Table, count: number): void {
  if (weights instanceof PackedTable) return weights.score(features, count, scores)
  const mask = tableMask(weights)
  let shift = 0
  let left = 0
  let right = 0
  for (let index = 0; index < count; index++) {
    const slot = features[index] & mask
    shift += weights[slot]
    left += weights[slot + 1]
    right += weights[slot + 2]
  }
  scores[0] = shift
  scores[1] = left
  scores[2] = right
}

/** The best-scoring action among those of least cost. */
function bestAction(state: Configuration, costOf: (action: number) => number): number {
  let best = -1
  let least = Infinity
  for (let action = 0; action < ACTIONS; action++) {
    if (!state.allows(action)) continue
    const cost = costOf(action)
    if (cost > least || (cost === least && scores[action] <= scores[best])) continue
    best = action
    least = cost
  }
  return best
}

const free = (): number => 0

export function attach(weights: Table, atoms: WordAtoms, steering?: Steering): number[] {
  const state = new Configuration(atoms)
  const nextVerbs = nextVerbsOf(state)
  const costOf = steering
    ? (action: number): number =>
        state.cost(action, steering.wanted) +
        Number(action !== SHIFT && steering.isBanned(state.peek(0), state.headBy(action)))
    : free
  while (!state.isFinal) {
    const hasChoice = Number(state.allows(SHIFT)) + Number(state.allows(LEFT)) + Number(state.allows(RIGHT)) > 1
    if (hasChoice) scoreActions(weights, extractTransitionFeatures(state, nextVerbs, features))
    state.apply(bestAction(state, costOf))
  }
  return state.heads
}

/** An averaged perceptron with a margin. */
export function trainAttacher(
  examples: readonly AttachmentExample[],
  epochs: number,
  training: Training,
  { earlier, mostBits = MOST_BITS }: TableStart = {},
): Float32Array {
  const { random } = training
  const table = new AveragedTable(
    SLOTS_PER_WORD * examples.reduce((sum, { heads }) => sum + heads.length, 0),
    mostBits,
    earlier,
  )
  const mask = tableMask(table.current)
  const costs = new Float64Array(ACTIONS)
  forEachEpoch(examples, epochs, training, ({ versions, heads }, epoch, remaining) => {
    const state = new Configuration(versions[(epoch + heads.length) % versions.length])
    const nextVerbs = nextVerbsOf(state)
    while (!state.isFinal) {
      const count = random.dropOut(features, extractTransitionFeatures(state, nextVerbs, features), DROPOUT)
      scoreActions(table.current, count)
      for (let action = 0; action < ACTIONS; action++)
        costs[action] = state.allows(action) ? state.cost(action, heads) : Infinity
      const right = bestAction(state, (action) => costs[action])
      const rival = bestAction(state, (action) => Number(costs[action] === costs[right]))
      if (costs[rival] > costs[right] && scores[right] - scores[rival] < MARGIN) {
        for (let index = 0; index < count; index++) {
          table.add((features[index] & mask) + right, 1, remaining)
          table.add((features[index] & mask) + rival, -1, remaining)
        }
      }
      state.apply(epoch > 0 && random.next() < EXPLORATION ? bestAction(state, free) : right)
    }
  })
  return table.average
}

/** The heads of the same tree when its words are numbered from right to left. */
export function mirrored(heads: readonly number[]): number[] {
  return heads.map((head) => head && heads.length + 1 - head).reverse()
}
