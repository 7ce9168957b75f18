/** What Universal Dependencies asks of a punctuation mark's arc. The validator reports it, and the parsers keep to it. */
import { ROOT } from '../../../common/dependency/tree'

export interface PunctuationFault {
  cause: string
  /** The fault stays while the words of these ids keep their heads. */
  involves: number[]
}

/** The word and all above it. */
function pathToRoot(id: number, heads: readonly number[]): number[] {
  const path = []
  for (let next = id; next !== ROOT; next = heads[next - 1]) path.push(next)
  return path
}

/** The arc to a mark must be projective, and must not make another arc non-projective. The heads must form a tree. */
export function punctuationFaults(id: number, heads: readonly number[]): PunctuationFault[] {
  const faults: PunctuationFault[] = []
  const head = heads[id - 1]
  if (head === ROOT) return faults
  const [left, right] = [Math.min(id, head), Math.max(id, head)]
  for (let between = left + 1; between < right; between++) {
    // A word whose head is within the arc is under the mark's head if that one is.
    if (heads[between - 1] >= left && heads[between - 1] <= right) continue
    const path = pathToRoot(between, heads)
    if (!path.includes(head))
      faults.push({ cause: `this punctuation’s arc crosses word ${between}`, involves: [id, ...path] })
  }
  for (let word = 1; word <= heads.length; word++) {
    const from = Math.min(word, heads[word - 1])
    const to = Math.max(word, heads[word - 1])
    if (from === ROOT || id <= from || id >= to || (head >= from && head <= to)) continue
    const path = pathToRoot(id, heads)
    if (!path.includes(heads[word - 1]))
      faults.push({ cause: `this punctuation’s arc makes word ${word}’s cross`, involves: [word, ...path] })
  }
  return faults
}
