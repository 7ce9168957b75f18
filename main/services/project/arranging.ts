/** The commands on a project's files, documents and whole sentences. Each is one step of the history. */
import { UserError } from '../../../common/errors'
import type { Arranging, DocumentEntry, FileEntry } from '../../../common/outline'
import { withDocumentId } from '../../treebank/editing/headings'
import { tidyNote } from '../../treebank/formats/statuses'
import type { Effort, Step } from '../../project/history'
import type { Project } from '../../project/project'
import type { NewSentence, StoredSentence } from '../../project/sentences'
import { takeSecond } from '../review/second-annotator'
import { settleBases } from '../sources/base'
import { checkSettled, revert, settle } from '../sources/conflicts'
import { fittedTo } from './inserting'
import { outlineOf } from './outline'
import { arrangeFiles, insertSentences, moveSentences, removeSentences, type Place } from './rearranging'

const USUAL_NOTE = 'Ask later'

type OnFile = Extract<Arranging, { file: number }>

const placeAfter = ({ document, id }: StoredSentence): Place => ({ document, after: id })

function placeBefore({ sentences }: Project, { document, position }: StoredSentence): Place {
  const previous = position > 0 ? sentences.at(position - 1) : null
  return { document, after: previous?.document === document ? previous.id : null, joinsNext: true }
}

function onFile(project: Project, step: Step, command: OnFile): void {
  const ids = project.documents().map(({ id }) => id)
  if (!ids.includes(command.file)) throw new UserError('The project has no such file.')
  if (command.type === 'renameFile') return step.set('documents.name', command.file, command.name)
  const others = ids.filter((id) => id !== command.file)
  if (command.type === 'moveFile') others.splice(command.to, 0, command.file)
  arrangeFiles(project, step, others)
}

function documentAt(project: Project, { id, document }: StoredSentence): [DocumentEntry, FileEntry, number[]] {
  const file = outlineOf(project).find((entry) => entry.id === document) as FileEntry
  const own = file.documents.find(({ first }) => first === id)
  if (!own) throw new UserError('No document starts at this sentence.')
  return [own, file, project.sentences.ids().slice(own.position, own.position + own.sentences)]
}

function moveDocument(project: Project, step: Step, first: StoredSentence, to: number): void {
  const [own, { documents }, rows] = documentAt(project, first)
  const other = documents[Math.min(to, documents.length - 1)]
  if (other === own) return
  const { sentences } = project
  const place =
    other.position < own.position
      ? placeBefore(project, sentences.at(other.position))
      : placeAfter(sentences.at(other.position + other.sentences - 1))
  moveSentences(project, step, rows, place, true)
}

/** Gives the id of a sentence to go to, if there is one besides that of the command. */
function onSentence(
  project: Project,
  step: Step,
  command: Exclude<Arranging, OnFile>,
  added: NewSentence[],
): number | void {
  const sentence = project.sentences.byId(command.sentence)
  const { id, source, position } = sentence
  if (sentence.gone) throw new UserError('That sentence is no longer in the project.')
  switch (command.type) {
    case 'nameDocument': {
      if (!source?.columns) throw new UserError('Only CoNLL-U has documents within a file.')
      const text = withDocumentId(source, command.name)
      return text === source.text ? undefined : step.take({ before: sentence, after: { source: { ...source, text } } })
    }
    case 'removeDocument': {
      const [, , rows] = documentAt(project, sentence)
      checkSettled(...project.sentences.each(project.sentences.marked('conflict').filter((row) => rows.includes(row))))
      return removeSentences(project, step, rows, true)
    }
    case 'moveDocument':
      return moveDocument(project, step, sentence, command.to)
    case 'insertSentences': {
      const place = command.where === 'after' ? placeAfter(sentence) : placeBefore(project, sentence)
      return insertSentences(project, step, fittedTo(project, sentence, added), place)[0]
    }
    case 'deleteSentence':
      checkSettled(sentence)
      return removeSentences(project, step, [id])
    case 'moveSentence': {
      checkSettled(sentence)
      const other = project.sentences.at(Math.min(command.to, project.sentences.size - 1))
      if (other.id === id) return
      return moveSentences(
        project,
        step,
        [id],
        other.position < position ? placeBefore(project, other) : placeAfter(other),
      )
    }
    case 'flag':
      return step.set('sentences.note', id, command.note === null ? null : tidyNote(command.note) || USUAL_NOTE)
    case 'revert':
      return revert(project, step, sentence)
    case 'settle':
      return settle(project, step, sentence, command.choices)
    case 'takeSecond':
      return takeSecond(project, step, sentence, command.choices)
  }
}

/** `added` is what `readInserted` has made of an insertion's text. Gives the id of the first of them. */
export function arrange(
  project: Project,
  command: Arranging,
  effort: Effort,
  added: NewSentence[] = [],
): number | null {
  settleBases(project)
  const work = (step: Step): number | void =>
    'file' in command ? onFile(project, step, command) : onSentence(project, step, command, added)
  return project.history.step(command.type, effort, work) ?? null
}
