/** The chances of alternatives and of the n best, against enumeration. */
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { calibratedAlternativesTo } from '../../common/constituency/alternatives'
import { newDependencyAnnotation } from '../../common/dependency/annotation'
import { NO_TAGS } from '../../common/dependency/tree'
import { analyseDependencies } from '../../main/engine/analysis/dependency-analysis'
import { arcCases, phraseCases } from '../support/advice'
import { has, keyOf, total } from '../support/enumeration'
import { modelFrom } from '../support/models'
import { fixture } from '../support/paths'

const sum = (values) => values.reduce((a, b) => a + b, 0)
const ROUNDING = 1e-6

function expectSoundOffers(offers) {
  expect(sum(offers.map(({ chance }) => chance))).toBeLessThan(1 + ROUNDING)
  for (const { chance, confidences } of offers) expect(chance).toBeLessThan(Math.min(...confidences) + ROUNDING)
}

test('a node and rivals that no tree has together sum to at most 1, and untuned they have their posteriors', async () => {
  let sets = 0
  const holds = async ({ scale, trees, annotation: { nodes }, annotation, analyse }) => {
    const { scores, offers } = await analyse(annotation)
    // A label that is both a tag and a phrase over one word is one part to the posteriors.
    const hasPart = (tree, part) => has(tree.nodes, { ...part, isTag: undefined })
    const excludes = (a, b) => !trees.some((tree) => hasPart(tree, a) && hasPart(tree, b))
    for (const [index, node] of nodes.entries()) {
      const listed = calibratedAlternativesTo(nodes, index, scores).filter(({ effect }) => effect !== 'remove')
      if (scale === 'model') {
        for (const { part, probability } of listed)
          expect(probability).toBeCloseTo(total(trees.filter((tree) => hasPart(tree, part))))
      }
      const heaviest = ([first, ...rest]) =>
        first
          ? Math.max(
              heaviest(rest),
              first.probability + heaviest(rest.filter(({ part }) => excludes(part, first.part))),
            )
          : 0
      const rivals = listed.filter(({ part, effect }) => effect !== 'add' && excludes(part, node))
      sets += Number(rivals.length > 1)
      expect(scores.confidences[index] + heaviest(rivals)).toBeLessThan(1 + ROUNDING)
    }
    expectSoundOffers(offers)
    for (const offer of offers) {
      const own = trees.find((tree) => keyOf(tree.nodes) === keyOf(offer.nodes))
      if (scale === 'model') expect(offer.chance).toBeCloseTo(own.probability)
      offer.nodes.forEach((node, index) => {
        const rival = scores.rivals.find(({ part }) => has([node], part))
        if (rival) expect(offer.confidences[index]).toBeCloseTo(rival.probability)
      })
    }
  }
  await fc.assert(fc.asyncProperty(phraseCases, holds), { numRuns: 150 })
  expect(sets).toBeGreaterThan(20)
})

test('a removal has the doubt that the rivals leave', () => {
  const nodes = [{ label: 'NP', start: 0, end: 2, isTag: false }]
  const rivals = [{ part: { ...nodes[0], label: 'PP' }, posterior: 0.02, probability: 0.07 }]
  expect(calibratedAlternativesTo(nodes, 0, { posteriors: [0.9], confidences: [0.65], rivals })).toMatchObject([
    { effect: 'remove', probability: expect.closeTo(0.28) },
    { effect: 'relabel', probability: 0.07 },
  ])
})

/** The arc's confidence, with the chances of all the other heads and labels. */
const sumOfChances = ({ words, confidences }, arc, index) =>
  confidences[index] +
  sum(words[index].heads.map(([head, chance]) => (head === arc.head ? 0 : chance))) +
  sum(words[index].labels.map(([deprel, chance]) => (deprel === arc.deprel ? 0 : chance)))

test('an arc, its other labels and its other heads share one whole, and untuned they have their posteriors', async () => {
  const holds = async ({ scale, trees, annotation, analyse }) => {
    const { scores, offers } = await analyse(annotation)
    annotation.words.forEach((arc, index) => {
      // What is too faint to list is missing, and calibration keeps up to a quarter for what the model has not thought of.
      expect(sumOfChances(scores, arc, index)).toBeGreaterThan(scale === 'calibrated' ? 0.73 : 0.98)
      expect(sumOfChances(scores, arc, index)).toBeLessThan(1 + ROUNDING)
      expect(scores.words[index].headConfidence).toBeGreaterThanOrEqual(scores.confidences[index])
      if (scale !== 'model') return
      const share = (head, deprel) =>
        total(
          trees.filter(
            ({ arcs }) => arcs[index].head === head && arcs[index].deprel === (deprel ?? arcs[index].deprel),
          ),
        )
      for (const [head, chance] of scores.words[index].heads) expect(chance).toBeCloseTo(share(head))
      for (const [deprel, chance] of scores.words[index].labels) expect(chance).toBeCloseTo(share(arc.head, deprel))
      for (const { arcs, confidences } of offers)
        expect(confidences[index]).toBeCloseTo(share(arcs[index].head, arcs[index].deprel))
    })
    expectSoundOffers(offers)
  }
  await fc.assert(fc.asyncProperty(arcCases, holds), { numRuns: 150 })
})

test.each(['mst-v1.model', 'mst-v1-calibrated.model', 'transition-v1.model'])('%s is on one scale', async (name) => {
  const words = 'The owl saw the mouse .'.split(' ')
  const annotation = newDependencyAnnotation(words.map(() => ({ ...NO_TAGS, head: null, deprel: '_' })))
  const stages = []
  const input = { words, annotation, predict: true, until: 'posteriors', corrections: 0 }
  const context = { checkpoint() {}, emit: (stage) => stages.push(stage) }
  await analyseDependencies(modelFrom(readFileSync(fixture(name))), input, context)
  const [{ prediction }, scores] = stages
  for (const [index, arc] of prediction.entries()) expect(sumOfChances(scores, arc, index)).toBeLessThan(1 + ROUNDING)
  expect(scores.words.some(({ labels }) => labels[1]?.[1] > 0)).toBe(true)
})
