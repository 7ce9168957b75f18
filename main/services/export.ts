import type { Annotation } from '../../common/constituency/annotation'
import { HeadFinder, type HeadRules } from '../../common/constituency/heads'
import { UserError } from '../../common/errors'
import { encodeText } from '../formats/encoding'
import { bracketsAsConllu } from '../formats/to-dependencies'
import type { ModelSource } from '../models/registry'
import { isSqliteFile } from '../project/database'
import type { Project, StoredSentence } from '../project/project'
import type { JobRunner } from '../workers/jobs'
import { rulesOf } from './tree-kinds'

export interface ExportOptions {
  /** Without it, the format of the project's trees. */
  to?: 'brackets' | 'conllu' | 'text'
  acceptedOnly: boolean
  /** For constituency trees that go out as CoNLL-U. */
  headRules?: HeadRules
  /** For text that has no tree yet. The model is asked for only if there is some. */
  parser: { runner: JobRunner; model(): Promise<ModelSource> } | null
  onProgress?(done: number, total: number): void
}

export interface Exported {
  bytes: Uint8Array
  warnings: string[]
}

/** Changes nothing in the project. Where all its trees came in one encoding, they go out in that encoding too. */
export async function exportProject(project: Project, options: ExportOptions): Promise<Exported> {
  const rules = rulesOf(project)
  const { to = rules.format } = options
  const heads = to === 'conllu' && rules.format === 'brackets' && options.headRules && new HeadFinder(options.headRules)
  if (to !== 'text' && to !== rules.format && !heads) {
    throw new UserError(
      `${project.path}: this project has ${project.property('trees')} trees, which export --to ${rules.format}`,
    )
  }
  const write = heads
    ? ({ words, annotation, position }: StoredSentence): string => bracketsAsConllu({ words, tree: annotation as Annotation }, position + 1, heads)
    : rules.writer(project)
  const pieces: string[] = []
  const warnings: string[] = []
  let model: ModelSource | undefined

  /** Text that the model has not come to yet is parsed now. A file's own sentences go out as they are. */
  const withTree = async (sentence: StoredSentence): Promise<StoredSentence> => {
    if (!options.parser || sentence.status !== 'unparsed' || (sentence.source && !sentence.source.isFromText))
      return sentence
    model ??= await options.parser.model()
    let { annotation } = sentence
    try {
      await options.parser.runner.run(
        {
          name: 'analyse',
          model,
          input: { words: sentence.words, annotation, predict: true, until: 'tree', corrections: 0, functionTags: project.property('functionTags') },
        },
        {
          onStage: (stage) =>
            stage.stage === 'tree' && (annotation = rules.withPrediction(annotation, stage.prediction)),
        },
      )
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      warnings.push(`sentence ${sentence.position + 1} is written without a tree: ${error.message}`)
    }
    return { ...sentence, annotation }
  }

  const total = project.size()
  let document: number | undefined
  for (let position = 0; position < total; position++) {
    const sentence = project.sentenceAt(position)
    if (options.acceptedOnly && sentence.status !== 'accepted') continue
    // A file that stops short of its last line break must not run into the next one.
    if (to !== 'text' && document !== undefined && sentence.document !== document) {
      const ending = /\s*$/.exec(pieces[pieces.length - 1].slice(-20))?.[0] ?? ''
      pieces.push(rules.separator.slice(ending.match(/\r\n?|\n/g)?.length ?? 0))
    }
    pieces.push(to === 'text' ? `${sentence.text}\n` : write(await withTree(sentence)))
    document = sentence.document
    options.onProgress?.(position + 1, total)
  }
  const encodings = to !== rules.format ? [] : project.encodings()
  return { bytes: encodeText(pieces.join(''), encodings.length === 1 ? encodings[0] : 'utf-8'), warnings }
}

export function checkExportPath(path: string): void {
  if (isSqliteFile(path)) throw new UserError(`${path}: this is a project, and an export would destroy it`)
}
