/** `documents`, `sentences`, `undo` and `redo`. */
import { UserError } from '../../../common/errors'
import { arrangingSchema, type Arranging } from '../../../common/outline'
import type { Project } from '../../project/project'
import type { NewSentence, StoredSentence } from '../../project/sentences'
import type { Locations } from '../../services/files/locations'
import { arrange } from '../../services/project/arranging'
import { readInserted } from '../../services/project/inserting'
import { outlineOf } from '../../services/project/outline'
import { checkedCommand } from '../../services/project/tree-kinds'
import { realPathOf } from '../../services/sources/paths'
import { inlineRunner } from '../../workers/run-job'
import { withProject } from './open'
import { byCommandLine, print } from './terminal'

type WithoutSentence<Command> = Command extends { sentence: number } ? Omit<Command, 'sentence'> : never
export type OnSentence = WithoutSentence<Arranging>

export function sentenceIn({ sentences, names, path }: Project, reference: string): StoredSentence {
  const isNumber = /^[1-9]\d*$/.test(reference) && Number(reference) <= sentences.size
  const found = isNumber
    ? sentences.at(Number(reference) - 1)
    : (names.named(reference) ?? names.named(reference.replace(/^id:/, '')))
  if (!found) throw new UserError(`${path}: none of its ${sentences.size} sentences has the number or id ${reference}`)
  return found
}

function documentIn(project: Project, reference: string): { file: number } | { sentence: number } {
  const outline = outlineOf(project)
  const found = [
    ...outline.flatMap(({ id, name, path }) =>
      name === reference || (path && realPathOf(path) === realPathOf(reference)) ? [{ file: id }] : [],
    ),
    ...outline.flatMap(({ documents }) =>
      documents.flatMap(({ name, first }) => (name === reference ? [{ sentence: first }] : [])),
    ),
  ]
  if (found.length === 1) return found[0]
  throw new UserError(
    `${project.path}: ${found.length === 0 ? 'no file or document is' : 'several files or documents are'} called ${reference}`,
  )
}

function run(project: Project, command: Arranging, added?: NewSentence[]): void {
  arrange(project, checkedCommand(arrangingSchema, command), byCommandLine(), added)
  console.error(`${project.path}: done; it has ${project.sentences.size} sentences`)
}

function onDocument(
  path: string,
  reference: string,
  commandFor: (own: ReturnType<typeof documentIn>) => Arranging,
): Promise<void> {
  return withProject(path, async (project) => run(project, commandFor(documentIn(project, reference))), true)
}

export const renameDocument = (path: string, reference: string, name: string): Promise<void> =>
  onDocument(path, reference, (own) =>
    'file' in own ? { type: 'renameFile', ...own, name } : { type: 'nameDocument', ...own, name },
  )

export const removeDocument = (path: string, reference: string): Promise<void> =>
  onDocument(path, reference, (own) =>
    'file' in own ? { type: 'removeFile', ...own } : { type: 'removeDocument', ...own },
  )

export const moveDocument = (path: string, reference: string, to: number): Promise<void> =>
  onDocument(path, reference, (own) =>
    'file' in own ? { type: 'moveFile', ...own, to } : { type: 'moveDocument', ...own, to },
  )

export function listDocuments(path: string, { json }: { json?: boolean }): Promise<void> {
  return withProject(path, async (project) => {
    for (const file of outlineOf(project)) {
      const [own, ...documents] = [file, ...file.documents].map(({ name, position, sentences }) => ({
        name,
        first: position + 1,
        sentences,
      }))
      const lines = [own, ...documents].map(
        ({ name, first, sentences }, at) => `${at > 0 ? '  ' : ''}${name}\t${first}\t${sentences}\n`,
      )
      await print(json ? `${JSON.stringify({ ...own, path: file.path, documents })}\n` : lines.join(''))
    }
  })
}

export function arrangeSentence(
  path: string,
  reference: string,
  command: OnSentence,
  locations: Locations,
): Promise<void> {
  const work = async (project: Project): Promise<void> => {
    const { id } = sentenceIn(project, reference)
    const added =
      command.type === 'insertSentences'
        ? await readInserted(project, command.text, { locations, runner: inlineRunner })
        : []
    run(project, { ...command, sentence: id }, added)
  }
  return withProject(path, work, true)
}

export function unaccept(path: string, reference: string): Promise<void> {
  const work = async (project: Project): Promise<void> => {
    const before = sentenceIn(project, reference)
    if (!before.annotation.accepted) throw new UserError(`${path}: sentence ${before.position + 1} is not accepted`)
    const annotation = { ...before.annotation, accepted: false, unseen: undefined }
    project.history.record('accept', [{ before, after: { annotation } }], byCommandLine())
  }
  return withProject(path, work, true)
}

export function travel(path: string, direction: 'undo' | 'redo'): Promise<void> {
  const work = async ({ history }: Project): Promise<void> => {
    const next = history.nextCommand(direction)
    if (!next) throw new UserError(`${path}: there is nothing to ${direction}`)
    history.travel(direction)
    console.error(`${path}: the step “${next.command}” is ${direction === 'undo' ? 'undone' : 'made again'}`)
  }
  return withProject(path, work, true)
}
