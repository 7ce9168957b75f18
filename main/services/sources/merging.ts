/** Takes what has changed in the source files into a project, as one step of its history. */
import type { Content, SourceText } from '../../../common/content'
import { sameValue } from '../../../common/edit'
import { UserError } from '../../../common/errors'
import type { MergeReport } from '../../../common/merging'
import { inColumns } from '../../treebank/formats/columns'
import { NO_STATUS, sharedStatusOf, withSharedStatus } from '../../treebank/formats/statuses'
import type { Dialect } from '../../treebank/merging/dialect'
import { mergeFile, type FileMerge, type Outcome } from '../../treebank/merging/file-merge'
import { versionOf, wholeTextOf, type Version } from '../../treebank/merging/version'
import type { Base, BaseSentence } from '../../project/bases'
import type { Effort, Step } from '../../project/history'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import { settleBases } from './base'
import { carried, haveSameTree, mergedStatus } from './carrying'
import { onDisk, readDisk, sourceDocuments, type DiskFile, type OnDisk, type SourceDocument } from './disk'
import { contentOf, dialectFor, statusOf, withAcceptance } from './formats'
import { columnsFor, savingWriter, type SourceWriter } from './writing'

export const emptyReport = (): MergeReport => ({
  merged: [],
  unread: [],
  added: 0,
  removed: 0,
  changed: 0,
  moved: 0,
  conflicts: 0,
  warnings: [],
})

/** The merge of one file. Everything that may refuse it is done when it is made, and `apply` only writes. */
class Taking {
  private readonly base: Base
  private readonly file: DiskFile
  private readonly columns: string[] | undefined
  private readonly dialect: Dialect
  private readonly write: SourceWriter
  private readonly olds: (Version & { row: number })[]
  private readonly theirs: Version[]
  private readonly merge: FileMerge
  /** Our version of each sentence that the merge has asked for. */
  private readonly ours = new Map<number, Version | null>()
  /** The rows that are written just as the file has them after the merge, each with its revision then. */
  private readonly inStep = new Map<number, number>()
  private isTouched = false

  constructor(
    private readonly project: Project,
    private readonly document: SourceDocument,
    private readonly disk: OnDisk,
    private readonly report: MergeReport,
  ) {
    const base = (this.base = project.files.bases.read(document.base as number))
    const warn = (warning: string): number => report.warnings.push(warning)
    const { sentences, columns: own } = (this.file = readDisk(project, document, disk, { base, warn }))
    const columns = (this.columns = columnsFor(project, own))
    const dialect = (this.dialect = dialectFor(columns))
    const write = (this.write = savingWriter(project, columns))
    const version = (source: SourceText, from?: string[], words?: string[]): Version =>
      versionOf(dialect, from && columns ? { ...source, text: inColumns(source.text, from, columns) } : source, words)
    this.olds = base.sentences.map((sentence) => ({ ...version(sentence, base.columns), row: sentence.row }))
    const theirs = (this.theirs = sentences.map(({ source, words, conflict }) => ({
      ...version(source, own, words),
      conflict,
    })))
    const places = new Map(base.sentences.map(({ row }, at) => [row, at]))
    const revisions = base.columns?.join() === columns?.join() ? project.sentences.revisionsOf(document.id) : new Map()
    const sentence = (row: number): Version | null => {
      if (!this.ours.has(row)) {
        const at = places.get(row) ?? -1
        const isAsWritten = at >= 0 && base.sentences[at].revision === revisions.get(row)
        const our = isAsWritten ? null : project.sentences.byId(row)
        this.ours.set(row, !our ? this.olds[at] : our.gone ? null : versionOf(dialect, write(our), our.words))
      }
      return this.ours.get(row) ?? null
    }
    const [order, conflicts] = [project.sentences.ofDocument(document.id), project.sentences.conflictsIn(document.id)]
    this.merge = mergeFile(dialect, { base: this.olds, ours: { order, sentence, conflicts }, theirs })
  }

  apply(step: Step): void {
    const { project, document, merge, report } = this
    const before = project.sentences.ofDocument(document.id)
    const added = merge.outcomes.filter(({ row }) => row < 0)
    const outcomes = new Map(merge.outcomes.flatMap((outcome) => (outcome.row > 0 ? [[outcome.row, outcome]] : [])))
    for (const our of project.sentences.each([...outcomes.keys()]))
      this.take(step, our, outcomes.get(our.id) as Outcome)
    let rowOf = (row: number): number => row
    if (!sameValue(merge.order, before)) {
      rowOf = step.rearrange(() => this.rearrange(step, added))
      const [had, has] = [new Set(before), new Set(merge.order)]
      report.added += merge.order.filter((row) => !had.has(row)).length
      report.removed += before.filter((row) => !has.has(row)).length
      report.moved += merge.moved
      this.isTouched = true
    }

    const id = project.files.bases.add(this.nextBase(merge.rows.map(rowOf)), {
      id: document.base as number,
      base: this.base,
    })
    if (this.theirs.some(({ source }) => sharedStatusOf(this.dialect.format, source) !== NO_STATUS))
      project.noticeSharedStatuses()
    project.files.setEncoding(document.id, this.file.encoding)
    // Undoing a merge puts the old base back, so the file's changes are still new, and no save can drop them.
    if (!this.isTouched) return project.files.setBase(document.id, id, this.disk.fingerprint)
    step.set('documents.base', document.id, id)
    step.set('documents.fingerprint', document.id, this.disk.fingerprint)
    report.merged.push(document.path)
  }

  private take(step: Step, our: StoredSentence, { row, base, theirs, text, conflict }: Outcome): void {
    const { project, dialect, columns } = this
    this.isTouched ||= !sameValue(conflict, our.conflict)
    if (conflict || our.conflict) step.set('sentences.conflict', row, conflict && JSON.stringify(conflict))
    if (text === null || theirs === null) return

    const [old, their, theirContent] = [
      this.olds[base ?? -1],
      this.theirs[theirs],
      this.file.sentences[theirs].content(),
    ]
    const shared = sharedStatusOf(dialect.format, their.source)
    const gap = (part: 'before' | 'after'): string =>
      old?.source[part] === their.source[part] ? (our.source ?? their.source)[part] : their.source[part]
    const source = withSharedStatus(dialect.format, { before: gap('before'), text, after: gap('after') }, shared)
    const isTheirs = text === their.text && source.before === their.source.before && source.after === their.source.after
    const fresh: Content = isTheirs ? theirContent : contentOf({ ...source, columns })
    const { hasSameTree, ...content } = carried(project, our, fresh)
    const olderStatus = old ? sharedStatusOf(dialect.format, old.source) : NO_STATUS
    const { status, note } = mergedStatus(
      { base: olderStatus, ours: statusOf(our), theirs: shared },
      { ours: hasSameTree, theirs: isTheirs || haveSameTree(fresh, theirContent) },
    )
    const written = this.ours.get(row)?.source ?? this.write(our)
    const isSame = hasSameTree && status === statusOf(our).status && wholeTextOf(source) === wholeTextOf(written)
    if (!isSame) {
      step.take({ before: our, after: { ...content, annotation: withAcceptance(content, status) } })
    }
    if (note !== our.note) step.set('sentences.note', row, note)
    if (isTheirs) this.inStep.set(row, our.revision + Number(!isSame))
    if (isSame && note === our.note) return
    this.report.changed += Number(!our.gone)
    this.isTouched = true
  }

  /** Gives the function that turns a new sentence's negative row into its real one. */
  private rearrange(step: Step, added: Outcome[]): (row: number) => number {
    const { project, document, file } = this
    const rows = this.returning(step, added)
    const fresh = added.filter(({ row }) => !rows.has(row))
    project.sentences
      .append(
        document.id,
        fresh.map(({ theirs }) => file.sentences[theirs as number].content()),
      )
      .forEach((row, at) => {
        rows.set(fresh[at].row, row)
        this.inStep.set(row, 0)
      })
    const rowOf = (row: number): number => rows.get(row) ?? row
    const removed = new Set(this.merge.outcomes.flatMap(({ row, text }) => (text === null ? [row] : [])))
    project.arrangement.arrange(
      project.arrangement.shelves().map((shelf) => ({
        ...shelf,
        rows:
          shelf.document === document.id ? this.merge.order.map(rowOf) : shelf.rows.filter((row) => !removed.has(row)),
      })),
    )
    return rowOf
  }

  /** A sentence that comes back as it went, as when a branch is checked out again, gets its old row with all that it had. */
  private returning(step: Step, added: Outcome[]): Map<number, number> {
    const { sentences, arrangement } = this.project
    const inUse = new Set([...this.merge.order, ...this.merge.rows, ...sentences.ofDocument(this.document.id)])
    const gone = added.length === 0 ? [] : arrangement.everyRowOf(this.document.id).filter((row) => !inUse.has(row))
    const byText = new Map(
      [...sentences.each(gone)].map((sentence) => [wholeTextOf(this.write(sentence)), sentence.id]),
    )
    const rows = new Map<number, number>()
    for (const { row, theirs, conflict } of added) {
      const text = wholeTextOf(this.theirs[theirs as number].source)
      const old = byText.get(text)
      if (old === undefined || conflict) continue
      byText.delete(text)
      step.set('sentences.conflict', old, null)
      rows.set(row, old)
    }
    return rows
  }

  private nextBase(rows: number[]): Base {
    const olds = new Map(this.base.sentences.map((sentence) => [sentence.row, sentence]))
    const sentences = this.file.sentences.map(({ source: text, marked }, at): BaseSentence => {
      const row = rows[at]
      const old = olds.get(row)
      if (old && old.marked === marked && wholeTextOf(old) === wholeTextOf(text) && !this.inStep.has(row)) return old
      return { ...text, row, revision: this.inStep.get(row) ?? -1, marked }
    })
    return { columns: this.file.columns, markers: this.file.markers, sentences }
  }
}

/** A file that is gone or cannot be read is passed over with a warning, and holds up no other. */
export function mergeSources(project: Project, effort?: Effort, except: readonly string[] = []): MergeReport {
  const report = emptyReport()
  settleBases(project)
  project.history.step('merge', effort, (step) => {
    for (const document of sourceDocuments(project).filter(({ path }) => !except.includes(path))) {
      let taking: Taking
      try {
        const disk = onDisk(document)
        if (!disk) throw new UserError(`${document.path}: this file is gone; the project keeps its sentences`)
        if (disk.fingerprint === document.fingerprint) continue
        taking = new Taking(project, document, disk, report)
      } catch (error) {
        if (!(error instanceof UserError)) throw error
        report.unread.push(document.path)
        report.warnings.push(error.message)
        continue
      }
      taking.apply(step)
    }
  })
  report.conflicts = project.sentences.marked('conflict').length
  return report
}
