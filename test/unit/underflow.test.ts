import { expect, test } from 'vitest'
import { modelFrom, parse, part } from '../support/models'

// Over “go on la … la”, Rare falls more than a double's range below Common, which then leads nowhere. The other reading
// has cells of its own. So if Rare were lost, the sentence would still have a probability, and nothing would show the loss.
test('a reading that is far below a dead one in its cells keeps its share beside another reading', () => {
  const model = modelFrom(`S -> Left 'end' [0.25] | 'go' Right [0.5] | Common 'other' [0.25]
    Left -> Rare 'then' [1]
    Rare -> Rare 'la' [0.000001] | 'go' 'on' [0.999999]
    Common -> Common 'la' [0.9] | 'go' 'on' [0.1]
    Right -> Middle 'end' [1]
    Middle -> Alone 'then' [1]
    Alone -> Alone 'la' [0.000001] | 'on' [0.999999]`)
  const marginals = parse(model, `go on ${'la '.repeat(60)}then end`).marginals()
  expect(marginals.of(part('Left', 0, 63))).toBeCloseTo(1 / 3, 9)
  expect(marginals.of(part('Right', 1, 64))).toBeCloseTo(2 / 3, 9)
  expect(marginals.logTotal).toBeCloseTo(Math.log(0.75 * 0.999999) + 60 * Math.log(1e-6), 8)
})
