import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createWorkbench } from '../../main/services/launch'
import { locate } from '../../main/services/files/locations'
import { CLI, ROOT, scratchFolder, ud } from '../support/paths'
import { PEAK_MEMORY, quantile, timed } from './timing'

const SIZES = [100, 10_000, 100_000]
const EDITS = 60

async function measure(folder, sentences, size) {
  const [file, path] = ['conllu', 'treesure'].map((extension) => join(folder, `${size}.${extension}`))
  writeFileSync(file, Array.from({ length: size }, (_, index) => sentences[index % sentences.length]).join(''))
  let output = ''
  const importing = await timed(
    () => (output = spawnSync(process.execPath, [...PEAK_MEMORY, CLI, 'import', path, file]).stderr.toString()),
  )
  const workbench = createWorkbench(locate(ROOT, folder), null)
  const { handlers } = workbench
  let sentence
  const opening = await timed(async () => {
    await workbench.openPaths([path], 'new')
    await handlers['sentence.list']({ from: 0, count: 100 })
    sentence = await handlers['sentence.open']({ position: 50 })
  })
  await handlers['model.describe']({})
  const edits = []
  for (let edit = 0; edit < EDITS; edit++) {
    const command = { type: 'label', word: 1, deprel: edit % 2 ? 'obj' : 'obl' }
    edits.push(await timed(async () => ({ sentence } = await handlers['sentence.edit']({ ...sentence, command }))))
  }
  const searches = []
  for (const pattern of ['telescope', 'nsubj']) {
    const found = new Promise((resolve) => workbench.subscribe(({ type }) => type === 'found' && resolve(null)))
    searches.push(await timed(() => Promise.race([found, handlers['search.run']({ pattern }).catch(() => {})])))
    await handlers['queue.stop']({})
  }
  const paging = await timed(() => handlers['sentence.list']({ from: size - 30, count: 30 }))
  await workbench.close()
  return {
    importing,
    memory: Number(/peak (\d+)/.exec(output)[1]),
    opening,
    edit: quantile(edits, 0.5),
    search: Math.max(...searches),
    paging,
  }
}

/** At the services, on en_ewt's training sentences over and over, while the background pass runs. */
export async function largeProject() {
  const folder = scratchFolder()
  const sentences = readFileSync(ud('en_ewt/train.conllu'), 'utf8').split(/(?<=\n\n)/)
  const results = []
  for (const size of SIZES) results.push(await measure(folder.path, sentences, size))
  folder.remove()
  const [small, middle, large] = results
  return [
    ['Opening a project of 100,000 sentences', `${Math.round(large.opening)} ms`, 'under 2 s'],
    [
      'An edit there, against one among 100 sentences',
      `${(large.edit / small.edit).toFixed(2)} times (${large.edit.toFixed(1)} ms)`,
      '1',
    ],
    ['A screenful of its list', `${large.paging.toFixed(1)} ms`, 'one frame'],
    ['The first hits of a search for a rare word or a common label', `${Math.round(large.search)} ms`, 'under 1 s'],
    [
      'Importing 100,000 sentences against 10,000: time, and memory',
      `${(large.importing / middle.importing).toFixed(1)} and ${(large.memory / middle.memory).toFixed(1)} times (${Math.round(large.importing / 1000)} s, ${large.memory} MB)`,
      '10',
    ],
  ]
}
