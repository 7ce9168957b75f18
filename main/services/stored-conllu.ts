/** A project's sentences as CoNLL-U text. */
import { CONLLU_COLUMNS, readConllu } from '../formats/conllu'
import { withAllColumns, withAnnotation, writeConllu } from '../formats/conllu-writing'
import type { Project, Source, StoredSentence } from '../project/project'

/** Only the cells that were edited or predicted differ from the file that came in. */
export function conlluWriter(project: Project): (sentence: StoredSentence<'dependency'>) => string {
  const first = project.size() > 0 ? project.sentenceAt(0).source : null
  // A CoNLL-U Plus file may lack columns, which it gains once there is something to put in them.
  const widens = CONLLU_COLUMNS.slice(0, 8).some((name) => !first?.columns?.includes(name)) && project.hasChanges()
  const declaration = /^#\s*global\.columns.*[\r\n]*/m.exec(first?.text ?? '')?.[0] ?? ''
  let isFirst = true
  return ({ source, annotation, position }) => {
    const { before, after, columns = CONLLU_COLUMNS } = source as Source
    const text = (isFirst && position > 0 ? declaration : '') + (source as Source).text
    isFirst = false
    if (!widens) return before + withAnnotation(text, columns, annotation.words) + after
    const wide = withAllColumns(readConllu(text, 'source', undefined, columns)[0])
    return withAnnotation(writeConllu(wide), wide.columns, annotation.words)
  }
}
