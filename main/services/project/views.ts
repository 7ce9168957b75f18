/** A stored sentence as a window gets it. */
import type { Content } from '../../../common/content'
import { hasTree } from '../../../common/tree-kinds'
import type { SentenceRow, SentenceSheet, SentenceView } from '../../../common/views'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import { readLabelSet } from '../../treebank/validation/label-set'
import { differencesFrom } from '../review/second-annotator'
import { randomWriter } from '../sources/writing'
import { rulesOf } from './tree-kinds'

export function rowOf(sentence: SentenceRow): SentenceRow {
  const { id, position, text, status, doubt, problem, unseen, name, note, hasConflict } = sentence
  return { id, position, text, status, doubt, problem, unseen, name, note, hasConflict }
}

/** A sentence that has no tree yet is validated at level 1 only, or every word would be reported for lacking a head. */
export function sheetOf(project: Project, content: Content): Omit<SentenceSheet, 'opinion'> {
  const { source, annotation } = content
  if (source?.fault)
    return { raw: source.text, faults: [{ line: 0, part: null, cause: source.fault }], rows: [], comments: [] }
  const labels = readLabelSet(project.property('labelSet'), 'The label set')
  return rulesOf(project).sheet(content, hasTree(annotation) ? labels : { ...labels, level: 1 })
}

export function viewOf(project: Project, sentence: StoredSentence): SentenceView {
  const { id, words, annotation, revision } = sentence
  const second = project.opinionOf(id)
  const opinion = second && second.words.join('\n') === words.join('\n') ? second.annotation : null
  const secondDifferences = second ? differencesFrom(sentence, second, randomWriter(project)).length : 0
  return {
    ...rowOf(sentence),
    words,
    annotation,
    revision,
    sheet: { ...sheetOf(project, sentence), opinion, secondDifferences },
  }
}
