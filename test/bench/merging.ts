import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { treesure } from '../support/cli'
import { scratchFolder, ud } from '../support/paths'
import { timed } from './timing'

const SIZE = 10_000

const glossed = (sentence) =>
  sentence.replace(/^(1\t.*\t)(.*)$/m, (_, row, misc) => `${row}${misc === '_' ? '' : `${misc}|`}Gloss=x`)

/** Whole commands, on en_ewt's first training sentences, after a replacement in the project that touches about one in ten. */
export async function mergingTime() {
  const folder = scratchFolder()
  const [file, project, copy] = ['a.conllu', 'a.treesure', 'copy.treesure'].map((name) => join(folder.path, name))
  const run = (...args) =>
    timed(() => {
      const { status, err } = treesure(args)
      if (status !== 0) throw new Error(err)
    })
  const sentences = readFileSync(ud('en_ewt/train.conllu'), 'utf8').split(/(?<=\n\n)/)
  const [base, spare] = [sentences.slice(0, SIZE), sentences.slice(SIZE)]
  writeFileSync(file, base.join(''))
  const importing = await run('import', project, file)
  await run('replace', 'appos', project, '--set', 'deprel=dep')

  const pulls = {
    'a tenth of them changed and 100 added': base.map(
      (own, at) => (at % 10 ? own : glossed(own)) + (at % 100 ? '' : spare[at / 100]),
    ),
    'all of them changed': base.map(glossed),
  }
  const rows = []
  for (const [what, theirs] of Object.entries(pulls)) {
    writeFileSync(file, theirs.join(''))
    copyFileSync(project, copy)
    const merging = await run('sync', copy)
    const times = `${(merging / 1000).toFixed(1)} s and ${(importing / 1000).toFixed(1)} s`
    rows.push([
      `Merging 10,000 sentences, ${what}, against importing them`,
      `${(merging / importing).toFixed(2)} times (${times})`,
      '1 at most',
    ])
  }
  folder.remove()
  return rows
}
