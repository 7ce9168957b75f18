import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { encodeText } from '../formats/encoding'
import type { ModelSource } from '../models/registry'
import type { Project, StoredSentence } from '../project/project'
import type { JobRunner } from '../workers/jobs'
import { BEST_TREE_ONLY } from '../workers/parse-job'
import { bracketsOf } from './stored-brackets'

export interface ExportOptions {
  to: 'brackets' | 'text'
  acceptedOnly: boolean
  runner: JobRunner
  /** Asked for only if a sentence has no tree yet. */
  model(): Promise<ModelSource>
  onProgress?(done: number, total: number): void
}

export interface Exported {
  bytes: Uint8Array
  warnings: string[]
}

/** Changes nothing in the project. Where all its trees came in one encoding, brackets go out in that encoding too. */
export async function exportProject(project: Project, options: ExportOptions): Promise<Exported> {
  const pieces: string[] = []
  const warnings: string[] = []
  let model: ModelSource | undefined

  const brackets = async (sentence: StoredSentence): Promise<string> => {
    if (sentence.status !== 'unparsed') return bracketsOf(sentence)
    model ??= await options.model()
    const input = { words: sentence.words, constraints: NO_CONSTRAINTS, options: BEST_TREE_ONLY }
    const result = await options.runner.run({ name: 'parse', model, input })
    if ('tree' in result) return `${result.tree}\n`
    warnings.push(`sentence ${sentence.position + 1} has no tree and is written flat: ${result.error}`)
    return bracketsOf(sentence)
  }

  const total = project.size()
  let lineIsOpen = false
  let document: number | undefined
  for (let position = 0; position < total; position++) {
    const sentence = project.sentenceAt(position)
    if (options.acceptedOnly && sentence.status !== 'accepted') continue
    const piece = options.to === 'text' ? `${sentence.text}\n` : await brackets(sentence)
    // A file without a last line break must not run into the next one.
    pieces.push(lineIsOpen && sentence.document !== document ? `\n${piece}` : piece)
    lineIsOpen = !/[\r\n]$/.test(piece)
    document = sentence.document
    options.onProgress?.(position + 1, total)
  }
  const encodings = options.to === 'brackets' ? project.encodings() : []
  return { bytes: encodeText(pieces.join(''), encodings.length === 1 ? encodings[0] : 'utf-8'), warnings }
}
