import fc from 'fast-check'
import { expect, test } from 'vitest'
import { windowsOver, wordEncoder } from '../../main/engine/neural/word-pieces'

const sum = (sizes) => sizes.reduce((total, size) => total + size, 0)

test('windows fit, give each word one vector, and give it context on both sides', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 8 }), { maxLength: 120, size: 'max' })
  const property = fc.property(sizes, fc.integer({ min: 8, max: 120 }), (sizes, room) => {
    const windows = windowsOver(sizes, room)
    expect(windows.flatMap(({ first, end }) => [...sizes.keys()].slice(first, end))).toEqual([...sizes.keys()])
    if (sum(sizes) <= room) expect(windows.length).toBeLessThanOrEqual(1)
    for (const { from, first, end, to } of windows) {
      expect(from <= first && end <= to && sum(sizes.slice(from, to)) <= room).toBe(true)
      if (room >= 64 && from > 0) expect(sum(sizes.slice(from, first))).toBeGreaterThan(room / 4 - 8)
      if (room >= 64 && to < sizes.length) expect(sum(sizes.slice(end, to))).toBeGreaterThan(room / 4 - 8)
    }
  })
  fc.assert(property, { numRuns: 300 })
})

test('a word’s vector is the mean of its own pieces’, whatever the windows', async () => {
  const manifest = { width: 2, mostPiecesPerWord: 3, firstPiece: -1, lastPiece: -2, unknownPiece: 9 }
  const digits = (word) => [...word.matchAll(/\d/g)].map(Number)
  const echo = async (pieces, marks) => {
    expect([pieces[0], marks[0], pieces.at(-1), marks.at(-1)]).toEqual([-1, 0, -2, 0])
    return { columns: 2, values: Float32Array.from([...pieces].flatMap((piece, at) => [piece, marks[at]])) }
  }
  for (const positions of [5, 7, 512]) {
    const { values } = await wordEncoder({ ...manifest, positions }, digits, echo)(['a1', 'A24', 'AB', 'aB3', '66699'])
    expect([...values]).toEqual([1, 2, 3, 2, 9, 4, 3, 5, 6, 4 / 3].map((value) => expect.closeTo(value, 5)))
  }
})
