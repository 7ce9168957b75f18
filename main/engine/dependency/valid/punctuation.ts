/** In Universal Dependencies punctuation causes no crossing, and only other marks depend on a mark that is not the root. */
import { ROOT, type Arc } from '../../../../common/dependency/tree'
import type { Checkpoint, Scored } from '../../../../common/distribution'
import { punctuationFaults } from '../../../treebank/validation/punctuation-rules'
import type { ArcScores, TreeDecoder } from '../graph/arc-scores'
import { bestProjectiveTree } from '../graph/eisner'
import { bestDespiteClashes, type Clash, type Condition, type Steps } from './search'

export interface TreeRule {
  allows(heads: number[]): boolean
  /** The best allowed tree, given the best of all. Null if there is none, or if the search gives up. */
  bestAllowed(scores: ArcScores, best: number[]): number[] | null
  /** For where it gives up: scores under which every tree is allowed, as the marks keep their heads from a projective tree. */
  narrowed(scores: ArcScores): ArcScores | null
}

/** Each step decodes twice, in time that grows with the square of the length. */
const stepsFor = (length: number): Steps => ({ exact: Math.min(300, Math.ceil(1e6 / length ** 2)), further: 0 })

function cross(word: number, head: number, otherWord: number, otherHead: number): boolean {
  const left = Math.min(word, head)
  const right = Math.max(word, head)
  const from = Math.min(otherWord, otherHead)
  const to = Math.max(otherWord, otherHead)
  return (from < left && left < to && to < right) || (left < from && from < right && right < to)
}

/** A fault that is made of pinned arcs alone is allowed. */
export function punctuationRule(
  isMark: readonly boolean[],
  pins: readonly Arc[],
  decode: TreeDecoder,
  checkpoint: Checkpoint,
): TreeRule {
  const pinned = new Set(pins.map(({ word }) => word - 1))
  const marks = [...isMark.keys()].filter((index) => isMark[index])

  function firstClash(heads: number[]): Clash[] {
    const underMarks = heads.flatMap((head, word) =>
      isMark[head - 1] && !isMark[word] && heads[head - 1] !== ROOT ? [[word, head - 1]] : [],
    )
    const crossing = marks.flatMap((mark) =>
      punctuationFaults(mark + 1, heads).map(({ involves }) => involves.map((id) => id - 1)),
    )
    const words = [...underMarks, ...crossing].find((own) => own.some((word) => !pinned.has(word)))
    return words
      ? [{ words: [...new Set(words)].filter((word) => !pinned.has(word)), cost: Infinity, name: 'punctuation' }]
      : []
  }

  return {
    allows: (heads) => firstClash(heads).length === 0,
    bestAllowed(scores, best) {
      const decodeUnder = (conditions: Condition[]): Scored<number[]> | null => {
        checkpoint()
        const narrowed = scores.copy()
        for (const { word, value, isBan } of conditions) narrowed[isBan ? 'ban' : 'pin'](word + 1, value)
        const tree = decode(narrowed)
        return tree && { tree, score: scores.total(tree) }
      }
      return bestDespiteClashes(
        { tree: best, score: scores.total(best) },
        decodeUnder,
        firstClash,
        stepsFor(best.length),
      )
    },
    narrowed(scores) {
      const own = scores.copy()
      for (const mark of marks) isMark.forEach((is, word) => is || pinned.has(word) || own.ban(word + 1, mark + 1))
      const heads = bestProjectiveTree(own)
      if (!heads) return null
      for (const mark of marks) {
        checkpoint()
        own.pin(mark + 1, heads[mark])
        for (let word = 1; word < own.size; word++)
          for (let head = ROOT; head < own.size; head++)
            if (cross(mark + 1, heads[mark], word, head)) own.ban(word, head)
      }
      return own
    },
  }
}
