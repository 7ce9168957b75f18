import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { rulesOf } from '../../main/services/project/tree-kinds'
import { mergeSources } from '../../main/services/sources/merging'
import { planSaving, save } from '../../main/services/sources/saving'
import { treesure } from '../support/cli'
import { afterKill, CHEAP_START, killRepeatedly, KILLS, random } from '../support/kills'
import { fixture } from '../support/paths'
import { testFile, testFolder } from '../support/services'
import { connectTo, startServer } from '../support/window'

const TREES = readFileSync(fixture('tiny.ptb'), 'utf8').repeat(150)

function projectOfTrees() {
  const [project, file] = [join(testFolder(), 'p.treesure'), testFile('t.ptb', TREES)]
  treesure(['import', project, file, '--model', fixture('pcfg-v1.model')])
  return { project, file }
}

/** Sends the signal to a workbench in the middle of a run of edits, and looks for every edit that had shown. */
async function stopDuringEdits(rounds, signal, checkEnd) {
  const [{ project }, home] = [projectOfTrees(), testFolder()]
  const shown = new Map()
  let serial = 0
  for (let round = 0; round < rounds; round++) {
    const server = await startServer(home, ['serve', project], CHEAP_START)
    const call = await connectTo(server.link)
    const edit = async () => {
      const position = serial++ % 450
      const { id, revision } = await call('sentence.open', { position })
      const label = `S-E${serial}`
      shown.delete(position)
      const { failure } = await call('sentence.edit', { id, revision, command: { type: 'relabel', node: 0, label } })
      if (!failure) shown.set(position, label)
    }
    const editing = async () => {
      for (;;) await edit()
    }
    // However slow the machine, each round has an edit to lose.
    await edit()
    const stopping = sleep(30 + 200 * random.next()).then(() => server.stop(signal))
    const [exit] = await Promise.all([stopping, editing().catch(() => {})])
    checkEnd(exit, readdirSync(dirname(project)))
    const labelAt = (own, position) => `S${own.sentences.at(position).annotation.nodes[0].suffix}`
    expect(afterKill(project, (own) => [...shown.keys()].map((position) => labelAt(own, position)))).toEqual([
      ...shown.values(),
    ])
  }
  expect(shown.size).toBeGreaterThan(rounds / 2)
}

describe('a process that is killed', { timeout: 600_000 }, () => {
  test('during edits keeps every edit that had shown', () =>
    stopDuringEdits(KILLS.edits, 'SIGKILL', (exit) => expect(exit).toEqual([null, 'SIGKILL'])))

  // Windows has no way to send this signal.
  test.skipIf(process.platform === 'win32')('by a hang-up leaves one file with every edit that had shown', () =>
    stopDuringEdits(KILLS.hangUps, 'SIGHUP', (exit, files) =>
      expect([exit, files]).toEqual([[0, null], ['p.treesure']]),
    ),
  )

  test('during an import adds all of the file or none', async () => {
    const { project, file } = projectOfTrees()
    let size = 450
    await killRepeatedly(KILLS.imports, ['import', project, file], () => {
      const now = afterKill(project, ({ sentences }) => sentences.size)
      expect([size, size + 450]).toContain(now)
      size = now
    })
  })

  test('during a merge and a save loses neither side’s changes', async () => {
    const { project, file } = projectOfTrees()
    let round = 0
    const sideOf = (letter, text) => text.match(new RegExp(`\\(${letter}\\d+ `, 'g'))?.length ?? 0
    await killRepeatedly(KILLS.merges, ['export', project, '--in-place'], () => {
      const onDisk = readFileSync(file, 'utf8')
      afterKill(project, (own) => {
        const theirs = own.sentences.size - 450
        // The last round's merge is there whole, or not at all.
        expect([20 * round, 20 * Math.max(0, round - 1)]).toContain(theirs)
        mergeSources(own)
        save(own, planSaving(own, []))
        expect(own.progress().conflicts).toBeUndefined()
        const saved = readFileSync(file, 'utf8')
        expect([sideOf('THEIRS', onDisk), sideOf('THEIRS', saved), sideOf('OURS', saved)]).toEqual([
          20 * round,
          20 * round,
          round,
        ])
        const before = own.sentences.at(round++)
        const { annotation } = rulesOf(own).run(
          before.annotation,
          { type: 'relabel', node: 0, label: `OURS${round}` },
          before.words,
        )
        own.history.record('relabel', [{ before, after: { annotation } }])
        const added = Array.from({ length: 20 }, (_, at) => `(THEIRS${round} (N w${round}x${at}))\n`)
        writeFileSync(file, saved + added.join(''))
      })
    })
    expect(round).toBeGreaterThan(KILLS.merges)
  })

  test.each([
    ['training', KILLS.training, ({ file }) => ['train', 'pcfg', '--train', file]],
    ['an export', KILLS.exports, ({ project }) => ['export', project]],
  ])('during %s leaves the file whole', async (_, kills, command) => {
    const [made, out] = [projectOfTrees(), join(testFolder(), 'out')]
    let whole
    await killRepeatedly(kills, [...command(made), '--out', out], () => {
      expect(readFileSync(out).equals((whole ??= readFileSync(out)))).toBe(true)
      expect(afterKill(made.project, ({ sentences }) => sentences.size)).toBe(450)
    })
  })
})
