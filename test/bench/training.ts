import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readConllu } from '../../main/treebank/formats/conllu'
import { writeConllu } from '../../main/treebank/formats/conllu-writing'
import { treesure } from '../support/cli'
import { scratchFolder, ud } from '../support/paths'

const WORDS = 25_000

/** The whole process, tuning included. Turkish has the most tags, and Greek the longest sentences. */
export function trainingTime() {
  const folder = scratchFolder()
  const rows = ['en_ewt', 'el_gdt', 'tr_imst'].flatMap((language) => {
    let count = 0
    const sentences = readConllu(readFileSync(ud(`${language}/train.conllu`), 'utf8'), language).filter(
      ({ words }) => (count += words.length) <= WORDS,
    )
    const file = join(folder.path, 'train.conllu')
    writeFileSync(file, sentences.map(writeConllu).join(''))
    const [linear, neural] = ['mst', 'biaffine'].map((kind) => {
      const start = performance.now()
      const files = ['--train', file, '--dev', ud(`${language}/dev.conllu`), '--out', join(folder.path, 'model')]
      const { status, err } = treesure(['train', kind, ...files])
      if (status !== 0) throw new Error(err)
      return (performance.now() - start) / 1000
    })
    return [
      [`\`train mst\` on 25,000 words of ${language}`, `${Math.round(linear)} s`, '40 s'],
      ['`train biaffine` on the same, against that', `${(neural / linear).toFixed(1)} times`, '4 times at most'],
    ]
  })
  folder.remove()
  return rows
}
