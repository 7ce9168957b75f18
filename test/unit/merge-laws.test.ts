import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Random } from '../../main/engine/fitting/random'
import { exportProject } from '../../main/services/project/export'
import { mergeOrder } from '../../main/treebank/merging/order'
import { longestRise } from '../../main/treebank/sequences'
import { editRandomly, FORMATS, nameIn } from '../support/random-edits'
import { testFolder } from '../support/services'
import { following } from '../support/sources'

const RUNS = Number(process.env.RUNS ?? 150)

const exportOf = async ({ project }) =>
  Buffer.from((await exportProject(project, { acceptedOnly: false, parser: null })).bytes).toString()

describe.each(Object.entries(FORMATS))('random edits of %s on both sides', (_, format) => {
  const byName = (text) => new Map(format.split(text).map((own) => [nameIn(own), own]))

  async function bothEdit(folder, seed, hasIds) {
    const random = new Random(seed)
    const sentences = Array.from({ length: 7 }, (_, at) => format.make(`s${at}`, 5, random))
    const write = (own) => own.map((sentence) => format.write(sentence, hasIds)).join('')
    const [ours, theirs] = [structuredClone(sentences), structuredClone(sentences)]
    const own = await following({ [`a.${format.extension}`]: write(sentences) }, { folder })
    const steps = editRandomly(format, ours, 'O', 1 + (seed % 9), random)
    for (const { type, at, to, sentence } of steps) {
      const text = sentence && format.write(sentence, hasIds)
      if (type === 'change') own.rewrite(at, { type: 'raw', text })
      if (type === 'insert') await own.arrange(at, { type: 'insertSentences', where: 'after', text })
      if (type === 'delete') await own.arrange(at, { type: 'deleteSentence' })
      if (type === 'move') await own.arrange(at, { type: 'moveSentence', to })
    }
    const theirSteps = editRandomly(format, theirs, 'T', 1 + ((seed >> 4) % 9), random)
    const exported = () => exportOf(own)
    const moves = [steps, theirSteps].map((all) => all.some(({ type }) => type === 'move'))
    return {
      own,
      exported,
      moves,
      hasIds,
      texts: { base: write(sentences), ours: await exported(), theirs: write(theirs) },
    }
  }
  const always = (check) => {
    const folder = testFolder()
    const run = async (seed, hasIds) => check(await bothEdit(folder, seed, hasIds))
    return fc.assert(fc.asyncProperty(fc.noShrink(fc.nat()), fc.boolean(), run), { numRuns: RUNS })
  }

  test('each change is in the result or in a listed conflict, and untouched sentences keep their bytes', async () => {
    const met = { conflicts: 0, mergedWithin: 0 }
    await always(async ({ own, exported, moves, texts, hasIds }) => {
      own.pull(texts.theirs)
      const conflicts = new Map(own.conflicts().map((conflict) => [nameIn(conflict.text), conflict]))
      const [base, ours, theirs] = [texts.base, texts.ours, texts.theirs].map(byName)
      const [result, saved] = [byName(await exported()), byName(own.save())]
      const factsOf = (text) => (text ? format.facts(text) : [])

      for (const name of new Set([...base.keys(), ...ours.keys(), ...theirs.keys(), ...result.keys()])) {
        const [old, conflict] = [factsOf(base.get(name)), conflicts.get(name)]
        // A sentence without an id that has moved and lost half of its words counts as a new one, beside ours.
        if (conflict?.versions.theirs === null && theirs.has(name) && !hasIds) {
          expect([saved.get(name), factsOf(conflict.versions.ours)]).toEqual([
            theirs.get(name),
            factsOf(ours.get(name)),
          ])
          continue
        }
        for (const [side, version] of Object.entries({ ours, theirs })) {
          const [wanted, got] = [
            factsOf(version.get(name)),
            factsOf(conflict ? conflict.versions[side] : result.get(name)),
          ]
          expect(wanted.filter((fact) => !old.includes(fact) && !got.includes(fact))).toEqual([])
          expect(old.filter((fact) => !wanted.includes(fact) && got.includes(fact))).toEqual([])
        }
        const known = [...factsOf(ours.get(name)), ...factsOf(theirs.get(name))]
        expect(factsOf(result.get(name)).filter((fact) => !known.includes(fact))).toEqual([])
        const changedBy = [ours, theirs].filter((side) => side.get(name) !== base.get(name))
        if (conflict) expect(changedBy.length === 2 || moves.includes(true)).toBe(true)
        else if (changedBy.length < 2) expect(saved.get(name)).toBe((changedBy[0] ?? base).get(name))
        else expect(saved.get(name)).toBe(result.get(name))
        if (conflict?.clashes.some(({ place }) => place !== 'Its place')) expect(saved.get(name)).toBe(theirs.get(name))
        met.mergedWithin += Number(!conflict && changedBy.length === 2 && result.has(name))
      }
      met.conflicts += conflicts.size

      const orderOf = (version) =>
        [...version.keys()].filter((name) => [base, ours, theirs].every((all) => all.has(name)))
      if (moves.includes(false)) expect(orderOf(result)).toEqual(orderOf(moves[0] ? ours : theirs))
    })
    expect(Math.min(met.conflicts, met.mergedWithin)).toBeGreaterThan(RUNS / 10)
  })

  test('a merge is one step to undo, and once its conflicts are settled and saved, the file is the project', () =>
    always(async ({ own, exported, texts }) => {
      const { merged } = own.pull(texts.theirs)
      const after = await exported()
      if (merged.length > 0) own.history.travel('undo')
      expect([await exported(), own.conflicts()]).toEqual([texts.ours, []])
      while (own.history.nextStep('undo')) own.history.travel('undo')
      expect(await exported()).toBe(texts.base)
      while (own.history.nextStep('redo')) own.history.travel('redo')
      expect(await exported()).toBe(after)

      own.save()
      for (let [conflict] = own.conflicts(); conflict; [conflict] = own.conflicts())
        await own.arrange(conflict.position, { type: 'settle', choices: conflict.position % 2 ? 'ours' : 'theirs' })
      expect(own.save()).toBe(await exported())
      expect(own.changes()).toEqual([])
    }))

  test('splits and joins of sentences on both sides never double or drop a word, whatever is chosen', () => {
    const folders = [testFolder(), testFolder()]
    const formsIn = (text) => text.match(/s\dw\d/g)
    const run = async (seed, hasIds, isMarked) => {
      const random = new Random(seed)
      const below = (limit) => Math.floor(random.next() * limit)
      const base = Array.from({ length: 5 }, (_, at) => format.write(format.make(`s${at}`, 5, random), hasIds)).join('')
      const sideOf = (text, at) => following({ [`a.${format.extension}`]: text }, { folder: folders[at] })
      const sides = [await sideOf(base, 0), await sideOf(base, 1)]
      for (const [side, { sentences, rewrite, edit }] of sides.entries())
        for (let step = 0; step < 3; step++) {
          const [at, how, label] = [below(sentences.size), below(3), `EDIT${side}${step}`]
          const { words, annotation } = sentences.at(at)
          if (how === 0 && words.length > 1) rewrite(at, { type: 'splitSentence', word: 2 + below(words.length - 1) })
          else if (how === 1 && at + 1 < sentences.size) rewrite(at, { type: 'mergeSentences' })
          else if (annotation.nodes) edit(at, { type: 'relabel', node: annotation.nodes.length - 1, label })
          else edit(at, { type: 'tag', word: 1 + below(words.length), field: 'lemma', value: label })
        }

      const [ours, theirs] = [await exportOf(sides[0]), sides[1].save()]
      const own = isMarked
        ? await sideOf(`<<<<<<< a\n${ours}||||||| b\n${base}=======\n${theirs}>>>>>>> c\n`, 0)
        : sides[0]
      if (!isMarked) own.pull(theirs)
      const shown = (await exportOf(own)) + JSON.stringify(own.conflicts())
      expect(((ours + theirs).match(/EDIT\d+/g) ?? []).filter((label) => !shown.includes(label))).toEqual([])
      expect(formsIn(await exportOf(own))).toEqual(formsIn(base))
      for (let [conflict] = own.conflicts(); ; [conflict] = own.conflicts()) {
        if (!own.save().includes('<<<<<<<')) expect(formsIn(own.disk())).toEqual(formsIn(base))
        if (!conflict) break
        await own.arrange(conflict.position, { type: 'settle', choices: below(2) ? 'ours' : 'theirs' })
      }
      expect(own.disk()).toBe(await exportOf(own))
    }
    return fc.assert(fc.asyncProperty(fc.noShrink(fc.nat()), fc.boolean(), fc.boolean(), run), {
      numRuns: RUNS,
      endOnFailure: true,
    })
  })
})

const shuffled = fc.shuffledSubarray([1, 2, 3, 4, 5, 6, 7])

test('the longest rise is as long as any that enumeration finds', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(6), { maxLength: 8 }), (values) => {
      const rises = (own) => own.every((value, at) => at === 0 || own[at - 1] < value)
      const subsets = Array.from({ length: 2 ** values.length }, (_, bits) =>
        values.filter((_, at) => (bits >> at) & 1),
      )
      const found = longestRise(values)
      expect([rises(found), rises(found.map((at) => values[at]))]).toEqual([true, true])
      expect(found.length).toBe(Math.max(...subsets.filter(rises).map(({ length }) => length)))
    }),
  ))

test('a merged order has each item once, and is a side’s own where the other has changed nothing', () =>
  fc.assert(
    fc.property(shuffled, shuffled, shuffled, (base, ours, theirs) => {
      expect([...mergeOrder(base, ours, theirs).order].sort()).toEqual([...new Set([...ours, ...theirs])].sort())
      expect(mergeOrder(base, ours, base).order.filter((item) => ours.includes(item))).toEqual(ours)
      expect(mergeOrder(base, base, theirs).order.filter((item) => theirs.includes(item))).toEqual(theirs)
      expect(mergeOrder(base, ours, ours)).toMatchObject({ order: ours, contested: new Map() })
    }),
  ))
