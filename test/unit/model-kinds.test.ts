import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { checkedSettings } from '../../common/model-kinds'
import { prepared } from '../../main/engine/analysis/prepared'
import { readModelFile } from '../../main/engine/models/model-file'
import { allKinds, kindNamed, registerKind } from '../../main/engine/models/registry'
import { treesure } from '../support/cli'
import { fixture } from '../support/paths'
import { startServices, testFile } from '../support/services'

const upload = (name) => ({ name, base64: readFileSync(fixture(name)).toString('base64') })

test('each sort of tree has one usual kind, and a name is taken only once', () => {
  expect(allKinds().flatMap(({ isUsual, trees }) => (isUsual ? [trees] : []))).toEqual(['constituency', 'dependency'])
  expect(() => registerKind(kindNamed('pcfg'))).toThrow(/Two kinds/)
  expect(() => kindNamed('crf')).toThrow('there is no kind of model “crf”; the kinds are pcfg, latent')
})

test('settings get their defaults, and are refused by name', () => {
  const pcfg = kindNamed('pcfg')
  expect(checkedSettings(pcfg, { horizontal: null })).toEqual({
    horizontal: null,
    vertical: 2,
    tagParents: false,
    unknown: 'classes',
  })
  for (const [settings, message] of [
    [{ rounds: 2 }, 'pcfg has no setting “rounds”'],
    [{ vertical: null }, 'vertical must be a whole number from 1 to 10'],
    [{ vertical: 1.5 }, 'vertical must be a whole number from 1 to 10'],
    [{ vertical: 11 }, 'vertical must be a whole number from 1 to 10'],
    [{ tagParents: 1 }, 'tagParents must be true or false'],
    [{ unknown: 'guess' }, 'unknown must be one of classes, floor'],
  ])
    expect(() => checkedSettings(pcfg, settings)).toThrow(message)
})

test('the Lab takes settings by name, or in the two groups', async () => {
  const { call } = startServices()
  const pcfg = { horizontal: null, vertical: 3, tagParents: true, unknown: 'floor' }
  const contentOf = async (request) => {
    const { name } = await call('lab.train', {
      title: 'm',
      files: [upload('tiny.ptb')],
      dev: null,
      seed: 1,
      ...request,
    })
    return readModelFile(readFileSync(name), name).content
  }
  expect((await contentOf({ kind: 'pcfg', settings: pcfg })).settings).toEqual(pcfg)
  expect((await contentOf({ kind: 'pcfg', pcfg, latent: { rounds: 2 } })).settings).toEqual(pcfg)
  expect((await contentOf({ kind: 'latent', pcfg, latent: { grammars: 2, folds: 3 } })).latent.grammars).toHaveLength(2)
})

test('the audit takes any kind for its trees, with or without posteriors', () => {
  const tiny = readFileSync(fixture('tiny.conllu'), 'utf8')
  const file = testFile('t.conllu', tiny.repeat(8) + tiny.replace('2\tobj', '4\tobj'))
  const audit = (kind) => treesure(['audit', file, '--kind', kind, '--folds', '3', '--threads', '1', '--top', '1'])
  expect(audit('transition').out).toMatch(/^sentence 33\t4 “.” –obj→ 3 “mice”\t.*\t2 “hunt” –obj→ 3 “mice”\n$/)
  expect(audit('latent').err).toContain('latent is trained on constituency trees, and these are dependency trees')
  expect(audit('own').err).toContain('no model of its own')
})

test('a few sentences stay prepared, and a failure does not', async () => {
  const asked = []
  const model = { prepare: async ([word]) => (asked.push(word) === 1 ? Promise.reject(new Error('no')) : { word }) }
  await expect(prepared(model, ['a'])).rejects.toThrow('no')
  for (const word of 'abcdaeab') expect(await prepared(model, [word])).toEqual({ word })
  expect(asked.join('')).toBe('aabcdeb')
})

test('confirming starts no reparse, but does not end one that is under way', async () => {
  const { call, open, edit } = startServices()
  await call('project.paste', { into: 'new', text: 'book the flight through Houston', layout: 'tokens' })
  await call('model.use', { name: 'atis' })
  const first = await open(0)
  const picked = await edit(first, { type: 'pick', nodes: first.trees[1].nodes })
  const released = await edit(picked, { type: 'release' })
  expect(released.stages.map(({ stage }) => stage)).toContain('tree')
  for (const command of [
    { type: 'pin', node: 0, pinned: true },
    { type: 'validate', count: 2 },
  ])
    expect((await edit(await open(0), command)).stages.map(({ stage }) => stage)).not.toContain('tree')

  const { id, revision, annotation } = (await edit(await open(0), { type: 'validate', count: 0 })).sentence
  const node = annotation.nodes.findIndex(({ label, start, end }) => label === 'NP' && start === 1 && end === 5)
  const banned = await call('sentence.edit', { id, revision, command: { type: 'ban', node } })
  const { sentence } = await edit(banned, { type: 'validate', count: 1 })
  expect(sentence.annotation.nodes).not.toContainEqual(expect.objectContaining({ label: 'NP', start: 1, end: 5 }))
})
