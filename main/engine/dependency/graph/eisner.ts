/**
 * Eisner's (1996) algorithm for the best projective tree. A span has its head at one end and runs to the other.
 * It is open if that other end is a dependent that still lacks its far half, and closed if nothing is missing.
 */
import { ROOT } from '../../../../common/dependency/tree'
import type { ArcScores } from './arc-scores'

export function bestProjectiveTree(scores: ArcScores): number[] | null {
  const { size, length } = scores
  const table = (): { score: Float64Array; split: Int32Array } => ({
    score: new Float64Array(size * size).fill(-Infinity),
    split: new Int32Array(size * size),
  })
  const [open, closed] = [table(), table()]
  const at = (head: number, end: number): number => head * size + end
  const offer = ({ score, split }: typeof open, cell: number, value: number, middle: number): void => {
    if (value <= score[cell]) return
    score[cell] = value
    split[cell] = middle
  }

  for (let word = 1; word <= length; word++) closed.score[at(word, word)] = 0
  for (let width = 1; width < length; width++) {
    for (let left = 1, right = left + width; right <= length; left++, right++) {
      for (let middle = left; middle < right; middle++) {
        const halves = closed.score[at(left, middle)] + closed.score[at(right, middle + 1)]
        offer(open, at(left, right), halves + scores.get(right, left), middle)
        offer(open, at(right, left), halves + scores.get(left, right), middle)
      }
      for (let middle = left; middle < right; middle++) {
        offer(
          closed,
          at(left, right),
          open.score[at(left, middle + 1)] + closed.score[at(middle + 1, right)],
          middle + 1,
        )
        offer(closed, at(right, left), open.score[at(right, middle)] + closed.score[at(middle, left)], middle)
      }
    }
  }
  for (let root = 1; root <= length; root++) {
    offer(
      closed,
      at(ROOT, ROOT),
      scores.get(root, ROOT) + closed.score[at(root, 1)] + closed.score[at(root, length)],
      root,
    )
  }
  if (closed.score[at(ROOT, ROOT)] === -Infinity) return null

  const heads = Array<number>(length).fill(ROOT)
  const unfold = (head: number, end: number): void => {
    if (head === end) return
    const word = closed.split[at(head, end)]
    const middle = open.split[at(head, word)]
    heads[word - 1] = head
    unfold(Math.min(head, word), middle)
    unfold(Math.max(head, word), middle + 1)
    unfold(word, end)
  }
  for (const end of [1, length]) unfold(closed.split[at(ROOT, ROOT)], end)
  return heads
}
