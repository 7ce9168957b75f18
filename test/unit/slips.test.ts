import { expect, test } from 'vitest'
import { chancesOfGoldNodes } from '../../main/engine/confidence/slips'

const marked = (posteriors) => chancesOfGoldNodes(posteriors).filter((chance) => chance < 0.5).length
const found = Array(20).fill(0.98)

test('an impossible node is a likely slip in a tree that the model otherwise agrees with', () => {
  expect(marked([0, ...found])).toBe(1)
  expect(marked([0.05, ...found])).toBe(0)
})

test('many impossible nodes in one tree are the model’s fault', () => {
  expect(marked([...Array(8).fill(0), ...found])).toBe(0)
})
