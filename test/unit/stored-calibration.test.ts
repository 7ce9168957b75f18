import { expect, test } from 'vitest'
import { treesure } from '../support/cli'
import { fixture } from '../support/paths'

/** The fixtures have a random weight for each calibration feature, so a feature that moves or changes shows here. */
function confidences(model, method) {
  const args = ['parse', '--model', fixture(model), '--input', 'tokens', '--output', 'json', '--confidence', method]
  const [{ constituents, words }] = treesure(args, 'The owl saw the mouse .\n').json()
  return (constituents ?? words).map(({ confidence }) => confidence[method].toFixed(3)).join(' ')
}

test('stored calibrations give what they gave when they were written', () => {
  expect(confidences('pcfg-v1-calibrated.model', 'calibrated')).toMatchInlineSnapshot(
    `"0.722 0.629 0.514 0.514 0.756 0.499 0.643 0.525 0.588 0.548"`,
  )
  expect(confidences('mst-v1-calibrated.model', 'calibrated')).toMatchInlineSnapshot(
    `"0.726 0.118 0.917 0.664 0.502 0.766"`,
  )
  expect(confidences('mst-v1-calibrated.model', 'calibrated-label')).toMatchInlineSnapshot(
    `"0.022 0.016 0.025 0.083 0.036 0.032"`,
  )
})
