/**
 * The arc-hybrid transition system (Kuhlmann et al. 2011), with the root waiting at the end of the buffer.
 * SHIFT moves the buffer's first word onto the stack. LEFT hangs the stack's top on that word, and RIGHT hangs it on
 * the word below it. The root takes only the last word on the stack, so every run ends in a tree with one root.
 */
import { ROOT } from '../../../../common/dependency/tree'
import { uposBit, type WordAtoms } from '../word-atoms'

export const [SHIFT, LEFT, RIGHT] = [0, 1, 2]
export const ACTIONS = 3
export const NOBODY = -1

/** A word's dependents on one side so far. */
export interface Side {
  outermost: Int32Array
  second: Int32Array
  count: Int32Array
  uposSet: Int32Array
}

export class Configuration {
  readonly stack: number[] = []
  /** The buffer's first word. Past the last word it stands for the root. */
  next = 1
  readonly heads: number[]
  readonly left: Side
  readonly right: Side
  /** By word: its preposition or conjunction, and the first word of its subtree. */
  readonly marker: Int32Array
  readonly leftEdge: Int32Array

  constructor(readonly atoms: WordAtoms) {
    const size = atoms.length + 2
    // Cut from one buffer, as making a typed array costs more than parsing a word.
    const all = new Int32Array(10 * size).fill(NOBODY, 0, 5 * size)
    const part = (index: number): Int32Array => all.subarray(index * size, (index + 1) * size)
    const side = (first: number): Side => ({
      outermost: part(first),
      second: part(first + 1),
      count: part(first + 5),
      uposSet: part(first + 6),
    })
    this.heads = Array<number>(atoms.length).fill(NOBODY)
    this.left = side(0)
    this.right = side(2)
    this.marker = part(4)
    this.leftEdge = part(9)
    for (let word = 0; word < size; word++) this.leftEdge[word] = word
  }

  get isFinal(): boolean {
    return this.stack.length === 0 && this.next > this.atoms.length
  }

  get front(): number {
    return this.next > this.atoms.length ? ROOT : this.next
  }

  /** From the top of the stack. */
  peek(depth: number): number {
    return depth < this.stack.length ? this.stack[this.stack.length - 1 - depth] : NOBODY
  }

  allows(action: number): boolean {
    if (action === SHIFT) return this.front !== ROOT
    if (action === RIGHT) return this.stack.length > 1
    return this.front === ROOT ? this.stack.length === 1 : this.stack.length > 0
  }

  /** The head that LEFT or RIGHT would give the stack's top. */
  headBy(action: number): number {
    return action === LEFT ? this.front : this.peek(1)
  }

  apply(action: number): void {
    if (action === SHIFT) {
      this.stack.push(this.next++)
      return
    }
    const head = this.headBy(action)
    const word = this.stack.pop() as number
    const side = action === LEFT ? this.left : this.right
    this.heads[word - 1] = head
    side.second[head] = side.outermost[head]
    side.outermost[head] = word
    side.count[head]++
    side.uposSet[head] |= uposBit(this.atoms, word)
    if (this.atoms.isMarker[word]) this.marker[head] = word
    if (action === LEFT) this.leftEdge[head] = this.leftEdge[word]
  }

  /**
   * How many of the wanted arcs an action puts out of reach: the dynamic oracle of Goldberg and Nivre (2013).
   * `wanted` may leave heads open as NOBODY, which is how a user's pins steer the parser.
   */
  cost(action: number, wanted: readonly number[]): number {
    const { stack, next } = this
    const top = this.peek(0)
    let cost = 0
    if (action === SHIFT) {
      for (const word of stack)
        cost += Number(wanted[word - 1] === next) + Number(word !== top && wanted[next - 1] === word)
      return cost + Number(wanted[next - 1] === ROOT && stack.length > 0)
    }
    for (let word = next; word <= wanted.length; word++) cost += Number(wanted[word - 1] === top)
    const head = wanted[top - 1]
    const isReachable = head >= next || head === this.peek(1) || (head === ROOT && stack.length === 1)
    return cost + Number(head !== NOBODY && isReachable && head !== this.headBy(action))
  }
}
