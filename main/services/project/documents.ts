/** Files of sentences, with or without trees, made ready for a project. */
import { basename, resolve } from 'node:path'
import type { Source } from '../../../common/content'
import { InputError } from '../../../common/errors'
import type { TreeKind } from '../../../common/tree-kinds'
import { detectFormat } from '../../treebank/formats/detect'
import { decodeText, encodingOf } from '../../treebank/formats/encoding'
import { treeKindOf } from '../../engine/models/loading'
import { DEFAULT_MODELS, type ModelChoice } from '../../engine/models/built-in'
import type { Document, Project } from '../../project/project'
import type { TextLayout } from '../../engine/text/cutting/sentences'
import type { JobRunner } from '../../workers/jobs'
import type { Locations } from '../files/locations'
import { fingerprint, readModel } from '../models/model-files'
import { rulesFor } from './tree-kinds'

export interface InputFile {
  name: string
  bytes: Uint8Array
  /** Only a file that was read from disk has a path. */
  path?: string
  /** The encoding that the user named, for a file that is not in Unicode. */
  encoding?: string
  /** How plain text is laid out, or what the file holds whatever it looks like. */
  input?: TextLayout | 'brackets' | 'conllu'
}

export interface Import {
  trees: TreeKind
  /** The model that a new project gets. */
  model: ModelChoice
  documents: Document[]
  warnings: string[]
}

export interface ImportOptions {
  /** The project that the files go into, or null for a new one. */
  project: Project | null
  /** The model that was asked for. A new project whose trees are of the other kind gets that kind's default instead. */
  model: ModelChoice
  /** Those defaults, if they are not the command line's. */
  usualModels?: Record<TreeKind, string>
  locations: Locations
  runner: JobRunner
}

const KIND_OF_FORMAT = { brackets: 'constituency', conllu: 'dependency' } as const

/** Reads everything and writes nothing, so that one bad file leaves the project as it was. */
export async function prepareImport(
  files: InputFile[],
  { project, model, usualModels = DEFAULT_MODELS, locations, runner }: ImportOptions,
): Promise<Import> {
  const decoded = files.map(({ name, bytes, path, encoding, input = 'text' }) => {
    const content = decodeText(bytes, name, encoding)
    const format =
      input === 'text' ? detectFormat(content, name) : input === 'lines' || input === 'tokens' ? 'text' : input
    if (format === 'grammar') throw new InputError(name, 1, 'this is a grammar, not sentences; choose it as the model')
    return {
      name,
      content,
      format,
      layout: input as TextLayout,
      encoding: encodingOf(bytes, encoding),
      origin:
        path && format !== 'text'
          ? { path: resolve(path), fingerprint: fingerprint([bytes]) }
          : { path: null, fingerprint: null },
    }
  })
  const withTrees = decoded.flatMap(({ name, format }) =>
    format === 'text' ? [] : [{ name, kind: KIND_OF_FORMAT[format] }],
  )
  const modelKind = (): TreeKind => treeKindOf(readModel(model, locations))
  const trees = project?.property('trees') ?? withTrees.at(0)?.kind ?? modelKind()
  const ofOtherKind = withTrees.find(({ kind }) => kind !== trees)
  if (ofOtherKind)
    throw new InputError(
      ofOtherKind.name,
      1,
      `this file has ${ofOtherKind.kind} trees, and the project has ${trees} trees`,
    )
  const chosen = project || modelKind() === trees ? model : { name: usualModels[trees], normalise: false }

  const rules = rulesFor(trees)
  const warnings: string[] = []
  const warn = (warning: string): number => warnings.push(warning)
  const documents: Document[] = []
  let count = project?.sentences.size ?? 0
  for (const { name, content, format, layout, encoding, origin } of decoded) {
    const sentences =
      format === 'text'
        ? await rules.readText(content, {
            layout,
            sentencesBefore: count,
            model: () => readModel(chosen, locations),
            runner,
          })
        : rules.readTrees(content, name, warn)
    if (sentences.length === 0) throw new InputError(name, 1, 'there is no sentence in it')
    count += sentences.length
    documents.push({ name: basename(name), format, encoding, ...origin, sentences })
  }
  checkColumns(documents, project)
  return { trees, model: chosen, documents, warnings }
}

/** A project is exported as one file, and a CoNLL-U Plus file has one set of columns. */
function checkColumns(documents: Document[], project: Project | null): void {
  const columnsOf = ({ source }: { source: Source | null }): string | undefined => source?.columns?.join(' ')
  const wanted = columnsOf(project?.sentences.size ? project.sentences.at(0) : documents[0].sentences[0])
  const other = documents.find(({ sentences }) => columnsOf(sentences[0]) !== wanted)
  if (other) throw new InputError(other.name, 1, `its columns are not the project’s, which are ${wanted}`)
}
