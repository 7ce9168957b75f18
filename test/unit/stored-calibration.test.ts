import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { ARC_FEATURES } from '../../main/engine/confidence/arc-features'
import { NODE_FEATURES } from '../../main/engine/confidence/node-features'
import { readModelFile, writeModelFile } from '../../main/engine/models/model-file'
import { treesure } from '../support/cli'
import { fixture } from '../support/paths'
import { testFile } from '../support/services'

/** The fixtures have a random weight for each calibration feature, so a feature that moves or changes shows here. */
function confidences(model, method) {
  const args = ['parse', '--model', model, '--input', 'tokens', '--output', 'json', '--confidence', method]
  const [{ constituents, words }] = treesure(args, 'The owl saw the mouse .\n').json()
  return (constituents ?? words).map(({ confidence }) => confidence[method].toFixed(3)).join(' ')
}

/** The fixture with its root renamed, as the rules of UD would otherwise change a label, and so that arc's features. */
function mstModel(change = (tuning) => tuning) {
  const file = readModelFile(readFileSync(fixture('mst-v1-calibrated.model')), 'model')
  const { labeller, tuning } = file.content
  const labels = labeller.labels.map((label) => ({ ...label, name: label.name.replace('root', 'ROOT') }))
  const content = { ...file.content, labeller: { ...labeller, labels }, tuning: change(tuning) }
  return testFile('mst.model', writeModelFile({ ...file, content }))
}

test('stored calibrations give what they gave when they were written', () => {
  expect(confidences(fixture('pcfg-v1-calibrated.model'), 'calibrated')).toMatchInlineSnapshot(
    `"0.722 0.629 0.514 0.514 0.756 0.499 0.643 0.525 0.588 0.548"`,
  )
  expect(confidences(mstModel(), 'calibrated')).toMatchInlineSnapshot(`"0.726 0.118 0.917 0.664 0.502 0.766"`)
  expect(confidences(mstModel(), 'calibrated-label')).toMatchInlineSnapshot(`"0.022 0.016 0.025 0.083 0.036 0.032"`)
})

describe('a calibrator with names', () => {
  const { calibrated } = readModelFile(readFileSync(fixture('mst-v1-calibrated.model')), 'model').content.tuning
    .calibrators
  const withCalibrator = (calibrator) =>
    mstModel((tuning) => ({ ...tuning, calibrators: { calibrated: { ...calibrated, ...calibrator } } }))

  test('reads its features by name, in any order', () => {
    const features = Object.keys(ARC_FEATURES).slice(0, calibrated.weights.length)
    const model = withCalibrator({ features: features.toReversed(), weights: calibrated.weights.toReversed() })
    expect(confidences(model, 'calibrated')).toBe('0.726 0.118 0.917 0.664 0.502 0.766')
  })

  test('is refused for a feature that this release lacks', () => {
    const model = withCalibrator({ features: ['phase of the moon'], weights: [1] })
    const args = ['parse', '--model', model, '--input', 'tokens', '--output', 'json', '--confidence', 'calibrated']
    expect(treesure(args, 'Owls hunt\n').json()[0].error).toMatch(/“phase of the moon”, which only a newer Treesure/)
  })

  test('finds the names that released models hold', () => {
    expect({ arcs: Object.keys(ARC_FEATURES), nodes: Object.keys(NODE_FEATURES) }).toMatchSnapshot()
  })
})
