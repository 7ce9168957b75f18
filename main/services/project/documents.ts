/** Files of sentences, with or without trees, made ready for a project. */
import { basename, resolve } from 'node:path'
import { newAnnotation } from '../../../common/constituency/annotation'
import type { Content, Source } from '../../../common/content'
import { newDependencyAnnotation } from '../../../common/dependency/annotation'
import { InputError } from '../../../common/errors'
import type { TreeKind } from '../../../common/tree-kinds'
import { newConllu, plainTokens, wholeTokens } from '../../treebank/formats/conllu-writing'
import { detectFormat } from '../../treebank/formats/detect'
import { decodeText, encodingOf, splitLines } from '../../treebank/formats/encoding'
import { salvageBrackets, salvageConllu } from '../../treebank/formats/salvage'
import { isEmptyModel, treeKindOf, type ModelSource } from '../../engine/models/registry'
import { DEFAULT_MODELS, type ModelChoice } from '../../engine/models/built-in'
import type { Document, Project } from '../../project/project'
import { unescapeWord } from '../../treebank/formats/escapes'
import { readSentences, type TextLayout } from '../../engine/text/sentences'
import type { JobRunner } from '../../workers/jobs'
import type { Locations } from '../files/locations'
import { fingerprint, readModel } from '../models/model-files'
import { fromBrackets } from './stored-brackets'
import { fromConllu } from './stored-conllu'

export interface InputFile {
  name: string
  bytes: Uint8Array
  /** If it was read from disk. */
  path?: string
  /** For a file that is not in Unicode. */
  encoding?: string
  /** How plain text is laid out, or what the file holds whatever it looks like. */
  input?: TextLayout | 'brackets' | 'conllu'
}

export interface Import {
  trees: TreeKind
  /** For a new project. */
  model: ModelChoice
  documents: Document[]
  warnings: string[]
}

export interface ImportOptions {
  /** The project that the files go into, or null for a new one. */
  project: Project | null
  /** For text, and for trees if it is of their kind. */
  model: ModelChoice
  locations: Locations
  runner: JobRunner
}

const KIND_OF_FORMAT = { brackets: 'constituency', conllu: 'dependency' } as const

const unreadable = (source: Source, annotation: Content['annotation']): Content => ({
  text: source.text.slice(0, 200),
  words: [],
  annotation,
  source,
})

/** Reads everything and writes nothing, so that one bad file leaves the project as it was. */
export async function prepareImport(
  files: InputFile[],
  { project, model, locations, runner }: ImportOptions,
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
  const stranger = withTrees.find(({ kind }) => kind !== trees)
  if (stranger)
    throw new InputError(stranger.name, 1, `this file has ${stranger.kind} trees, and the project has ${trees} trees`)
  const chosen = project || modelKind() === trees ? model : { name: DEFAULT_MODELS[trees], normalise: false }

  const warnings: string[] = []
  const warn = (warning: string): number => warnings.push(warning)
  const documents: Document[] = []
  let count = project?.sentences.size ?? 0
  for (const { name, content, format, layout, encoding, origin } of decoded) {
    let sentences: Content[]
    if (format === 'brackets') {
      sentences = salvageBrackets(content, name, warn).map((sentence) =>
        'tree' in sentence ? fromBrackets(sentence) : unreadable(sentence.source, newAnnotation(null)),
      )
    } else if (format === 'conllu') {
      const read = salvageConllu(content, name, warn)
      const columns = read.find((sentence) => 'columns' in sentence)?.columns
      sentences = read.map((sentence) =>
        'words' in sentence
          ? fromConllu(sentence, sentence.source)
          : unreadable({ ...sentence.source, columns }, newDependencyAnnotation([])),
      )
    } else if (trees === 'constituency') {
      sentences = readSentences(splitLines(content), layout).map(({ text, words }) => ({
        text,
        words: words.map(unescapeWord),
        annotation: newAnnotation(null),
        source: null,
      }))
    } else {
      sentences = await segmented(content, layout, count, readModel(chosen, locations), runner)
    }
    if (sentences.length === 0) throw new InputError(name, 1, 'there is no sentence in it')
    count += sentences.length
    documents.push({ name: basename(name), format, encoding, ...origin, sentences })
  }
  checkColumns(documents, project)
  return { trees, model: chosen, documents, warnings }
}

/** Text becomes CoNLL-U without tags or arcs, cut up by the model's own tokenizer. */
async function segmented(
  text: string,
  layout: TextLayout,
  before: number,
  model: ModelSource,
  runner: JobRunner,
): Promise<Content[]> {
  const sentences =
    layout === 'tokens'
      ? readSentences(splitLines(text), layout).map(({ words }) => wholeTokens(words))
      : isEmptyModel(model)
        ? readSentences(splitLines(text), layout).map((sentence) => plainTokens(sentence.text))
        : await runner.run({ name: 'segment', model, input: { text, byLine: layout === 'lines' } })
  return sentences.map((tokens, index) => {
    const sentence = newConllu(tokens, before + index + 1)
    return fromConllu(sentence, { before: '', text: sentence.lines.join('\n'), after: '\n\n', isFromText: true })
  })
}

/** A project is exported as one file, and a CoNLL-U Plus file has one set of columns. */
function checkColumns(documents: Document[], project: Project | null): void {
  const columnsOf = ({ source }: { source: Source | null }): string | undefined => source?.columns?.join(' ')
  const wanted = columnsOf(project?.sentences.size ? project.sentences.at(0) : documents[0].sentences[0])
  const other = documents.find(({ sentences }) => columnsOf(sentences[0]) !== wanted)
  if (other) throw new InputError(other.name, 1, `its columns are not the project’s, which are ${wanted}`)
}
