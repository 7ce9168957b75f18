/** `merge-file`, which git can call as a merge driver. It needs no project. */
import { InputError } from '../../../common/errors'
import { detectFormat } from '../../treebank/formats/detect'
import { decodeText, encodeText, encodingOf } from '../../treebank/formats/encoding'
import { wholeTextOf } from '../../treebank/merging/version'
import { fileTextOf } from '../../project/bases'
import { rulesFor } from '../../services/project/tree-kinds'
import { combinedSides } from '../../services/sources/reading'
import { missingBreaks } from '../../services/sources/writing'
import { printOrSave, readInput } from './terminal'

export async function mergeFiles(
  paths: [base: string, ours: string, theirs: string],
  { out }: { out?: string },
): Promise<void> {
  const files = await Promise.all(paths.map(readInput))
  const [base, ours, theirs] = files.map(({ bytes, name, encoding }) => decodeText(bytes, name, encoding))
  const format = detectFormat(ours, paths[1])
  if (format !== 'conllu' && format !== 'brackets')
    throw new InputError(paths[1], 1, 'this is neither CoNLL-U nor brackets')
  const rules = rulesFor(format === 'conllu' ? 'dependency' : 'constituency')
  const { sentences, markers } = combinedSides({ base, ours, theirs, labels: ['ours', 'theirs'] }, paths[1], rules)
  const text = sentences
    .map(({ source, marked }, at) => {
      const whole = source ? wholeTextOf(fileTextOf(source)) : ''
      const isOnOneLine = format === 'brackets' && sentences[at + 1]?.marked === undefined && ours.includes(`${whole}(`)
      return marked ?? whole + (at + 1 < sentences.length && !isOnOneLine ? missingBreaks(whole, rules.separator) : '')
    })
    .join('')
  await printOrSave(encodeText(text, encodingOf(files[1].bytes, files[1].encoding)) ?? text, out)
  if (!markers) return
  console.error(`${markers} ${markers > 1 ? 'conflicts are' : 'conflict is'} left between markers`)
  process.exitCode = 1
}
