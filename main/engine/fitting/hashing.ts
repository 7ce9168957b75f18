/** Features are 32-bit hashes. Stored models hold weights by hash, so these functions can never change. */

/** The most features that one example may have. The scorers size their buffers by it. */
export const MOST_FEATURES = 1024

export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1)
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13)
}

export function hashText(text: string): number {
  let hash = 0x811c9dc5 | 0
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return mix(hash, text.length)
}

/** Numbers hashes from 0 in the order in which they are added. Open addressing in typed arrays. */
export class HashIndex {
  size = 0
  /** Pairs of a hash and its number plus 1. */
  private slots: Int32Array

  constructor(expected = 1024) {
    this.slots = new Int32Array(4 << Math.ceil(Math.log2(expected + 1)))
  }

  /** -1 if it was never added. */
  get(hash: number): number {
    return this.slots[this.slotOf(hash) + 1] - 1
  }

  add(hash: number): number {
    const slot = this.slotOf(hash)
    if (this.slots[slot + 1] > 0) return this.slots[slot + 1] - 1
    this.slots[slot] = hash
    this.slots[slot + 1] = ++this.size
    if (this.size * 4 > this.slots.length) this.grow()
    return this.size - 1
  }

  /** By number. */
  hashes(): Int32Array {
    const hashes = new Int32Array(this.size)
    for (let slot = 0; slot < this.slots.length; slot += 2)
      if (this.slots[slot + 1] > 0) hashes[this.slots[slot + 1] - 1] = this.slots[slot]
    return hashes
  }

  private slotOf(hash: number): number {
    const { slots } = this
    const mask = slots.length - 1
    let slot = (hash << 1) & mask
    while (slots[slot + 1] !== 0 && slots[slot] !== hash) slot = (slot + 2) & mask
    return slot
  }

  private grow(): void {
    const old = this.slots
    this.slots = new Int32Array(old.length * 2)
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue
      const slot = this.slotOf(old[from])
      this.slots[slot] = old[from]
      this.slots[slot + 1] = old[from + 1]
    }
  }
}

/** Hashes an ordered pair. `mix` alone is symmetric, so it would confuse two labels A B with B A. */
export const pair = (first: number, second: number): number => mix(Math.imul(first, 31) + 7, second)
