/** A project's sentences as CoNLL-U text. */
import type { Content, Source } from '../../../common/content'
import { newDependencyAnnotation } from '../../../common/dependency/annotation'
import { BLANK } from '../../../common/dependency/tree'
import { sameValue } from '../../../common/edit'
import { UserError } from '../../../common/errors'
import type { SentenceSheet } from '../../../common/views'
import { inStep, inStepWithTyped } from '../../treebank/editing/enhanced'
import { CONLLU_COLUMNS, readConllu, textOf, type ConlluSentence } from '../../treebank/formats/conllu'
import { withAllColumns, writeConllu } from '../../treebank/formats/conllu-writing'
import { splitLines } from '../../treebank/formats/encoding'
import { lineBreakOf } from '../../treebank/formats/names'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { LabelSet } from '../../treebank/validation/label-set'
import { conlluFaults } from '../../treebank/validation/validate'

type Sentence = Content<'dependency'>

export function fromConllu(sentence: ConlluSentence, source: Source): Sentence {
  const { words, columns, lines } = sentence
  const isSound = sameValue(
    lines,
    splitLines(source.text).filter((line) => line.trim() !== ''),
  )
  const text = isSound ? source.text : lines.join(lineBreakOf(source))
  return {
    text: textOf(sentence),
    words: words.map(({ form }) => form),
    annotation: newDependencyAnnotation(words),
    source: { ...source, columns, text, ...(!isSound && { repair: { from: source.text, to: text } }) },
  }
}

/** Gives the sentence with every CoNLL-U column, and with the project's tags and arcs in place of the source's. */
export function conlluOf({ source, annotation }: Sentence): ConlluSentence {
  const { text, columns = CONLLU_COLUMNS } = source as Source
  const wide = withAllColumns(readConllu(text, 'source', undefined, columns)[0])
  const written = inStep({ ...source, text: writeConllu(wide), columns: wide.columns }, annotation.words)
  return readConllu(written.text, 'source', undefined, wide.columns)[0]
}

/** Only the cells that were edited or predicted differ from the file that came in. */
export function conlluWriter(project: Project): (sentence: StoredSentence<'dependency'>) => string {
  const first = project.sentences.size > 0 ? project.sentences.at(0).source : null
  // A CoNLL-U Plus file may lack columns, which it gains once there is something to put in them.
  const addsColumns = CONLLU_COLUMNS.slice(0, 8).some((name) => !first?.columns?.includes(name)) && project.hasChanges()
  const declaration = /^#\s*global\.columns.*[\r\n]*/m.exec(first?.text ?? '')?.[0] ?? ''
  let isFirst = true
  return (sentence) => {
    const source = sentence.source as Source
    const { before, after, fault, repair, text: own } = source
    const text = (isFirst && !/^#\s*global\.columns/m.test(own) ? declaration : '') + own
    isFirst = false
    if (fault) return before + text + after
    if (addsColumns) return writeConllu(conlluOf({ ...sentence, source: { ...source, text } }))
    const annotated = inStep({ ...source, text }, sentence.annotation.words).text
    return before + (annotated === repair?.to ? repair.from : annotated) + after
  }
}

export function conlluSheet({ source, annotation }: Sentence, labels: LabelSet): Omit<SentenceSheet, 'opinion'> {
  const { text, fault, columns = CONLLU_COLUMNS } = source as Source
  if (fault) return { raw: text, faults: [], rows: [], comments: [] }
  const written = inStep(source as Source, annotation.words)
  const lines = splitLines(written.text).filter((line) => line.trim() !== '')
  const rows = lines
    .filter((line) => !line.startsWith('#'))
    .map((line) => {
      const cells = line.split('\t')
      const [id, form, lemma, upos, xpos, feats, , , deps, misc] = CONLLU_COLUMNS.map(
        (column) => cells[columns.indexOf(column)]?.trim() || BLANK,
      )
      return { id, form, lemma, upos, xpos, feats, deps, misc }
    })
  // The rules of Universal Dependencies apply only to a file with every CoNLL-U column. Others get the format check.
  const faults = conlluFaults(
    lines,
    columns,
    CONLLU_COLUMNS.every((column) => columns.includes(column)) ? labels : { ...labels, level: 1 },
  )
  const comments = lines.filter((line) => line.startsWith('#'))
  const doubtedArcs = written.doubts.map(({ row, arc, reason }) => ({ row, arc, reason }))
  return { raw: lines.join('\n'), faults, rows, comments, doubtedArcs }
}

export function withRawConllu({ source, annotation }: Sentence, raw: string): Sentence {
  const { before, after, columns, text, fault, suffixed } = source as Source
  const sentences = readConllu(raw, 'Line', undefined, columns)
  if (sentences.length !== 1) throw new UserError(`There must be one sentence here, not ${sentences.length}.`)
  if (columns && sentences[0].columns.join() !== columns.join())
    throw new UserError('The columns cannot be changed for one sentence.')
  const typed = fromConllu(sentences[0], {
    before,
    after,
    text: splitLines(raw.trim()).join(lineBreakOf({ before, text, after })),
  })
  if (fault) return typed
  const shown = { ...source, ...inStep(source as Source, annotation.words) }
  const own = inStepWithTyped(shown, (typed.source as Source).text, typed.annotation.words)
  const doubts = own.doubts.length > 0 ? own.doubts : undefined
  return { ...typed, source: { ...(typed.source as Source), text: own.text, suffixed, doubts } }
}
