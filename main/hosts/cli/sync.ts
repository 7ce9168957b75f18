/** `sync`, and `export --in-place`. Both work on a project that a window has open, so a git hook may call them. */
import { UserError } from '../../../common/errors'
import { mergeSummary, type Clash, type ConflictView, type MergeReport, type Side } from '../../../common/merging'
import type { Project } from '../../project/project'
import { sourceDocuments } from '../../services/sources/disk'
import { conflictOf, settle } from '../../services/sources/conflicts'
import { mergeSources } from '../../services/sources/merging'
import { planSaving, save } from '../../services/sources/saving'
import { sentenceIn } from './arrange'
import { withProject } from './open'
import { byCommandLine, print, warn } from './terminal'

const shown = (value: string): string => value.replaceAll('\n', '; ') || 'none'
const titleOf = ({ position, name, text }: { position: number | null; name: string | null; text: string }): string =>
  `sentence${position === null ? '' : ` ${position + 1}`} (${name ?? `“${text.slice(0, 40)}${text.length > 40 ? '…' : ''}”`})`

function merge(project: Project): MergeReport {
  if (sourceDocuments(project).length === 0)
    throw new UserError(`${project.path}: no file of trees in this project was read from disk`)
  const report = mergeSources(project, byCommandLine())
  report.warnings.forEach(warn)
  if (report.merged.length > 0) console.error(`${report.merged.join(', ')}: merged, with ${mergeSummary(report)}`)
  return report
}

const conflictsIn = (project: Project): ConflictView[] =>
  Array.from(project.sentences.each(project.sentences.marked('conflict')), (sentence) => conflictOf(project, sentence))

function conflictLines(conflict: ConflictView): string {
  const line = ({ place, ours, theirs }: Clash): string => `  ${place}: ours ${shown(ours)}, theirs ${shown(theirs)}\n`
  return `${conflict.file}: ${titleOf(conflict)} is in conflict\n${conflict.clashes.map(line).join('')}`
}

export function sync(path: string, options: { take?: Side; sentence?: string; json?: boolean }): Promise<void> {
  const { take, sentence } = options
  if (sentence !== undefined && !take) throw new UserError('--sentence is for --take')
  return withProject(path, async (project) => {
    const { merged, added, removed, changed, moved, warnings, unread } = merge(project)
    const { sentences } = project
    const ids = !take ? [] : sentence === undefined ? sentences.marked('conflict') : [sentenceIn(project, sentence).id]
    project.history.step('settle', byCommandLine(), (step) => {
      // Settling a sentence that was split or joined settles its neighbours too.
      for (const id of ids) {
        const own = sentences.byId(id)
        if (sentence !== undefined || own.conflict) settle(project, step, own, take as Side)
      }
    })
    if (ids.length > 0)
      console.error(`${path}: settled with ${take} in ${ids.length} ${ids.length > 1 ? 'sentences' : 'sentence'}`)
    const left = conflictsIn(project)
    const conflicts = left.map(({ file, position, name, text, clashes }) => ({
      ...{ file, sentence: position + 1, id: name, text },
      clashes: clashes.map(({ place, ours, theirs }) => ({ place, ours, theirs })),
    }))
    await print(
      options.json
        ? `${JSON.stringify({ merged, added, removed, changed, moved, conflicts, warnings })}\n`
        : left.map(conflictLines).join(''),
    )
    if (merged.length + left.length + ids.length + unread.length === 0)
      console.error(`${path}: it is in step with its files`)
    if (left.length > 0) console.error('Settle them in the window, or with --take ours or --take theirs.')
    if (left.length + unread.length > 0) process.exitCode = 1
  })
}

export async function saveInPlace(
  project: Project,
  { force, dryRun }: { force?: boolean; dryRun?: boolean },
): Promise<void> {
  const paths = sourceDocuments(project).map(({ path }) => path)
  if (!force || paths.length === 0) merge(project)
  const plan = planSaving(project, force ? paths : [])
  for (const draft of plan.drafts) {
    const { path, changes, losesMarkers } = draft.changes(Infinity)
    const lines = changes.flatMap((change) => [
      `${path}: ${titleOf(change)} ${change.how}${change.isReparsed ? ', by a reparse that nobody has accepted' : ''}${change.hasNoTree ? ', without a tree' : ''}\n`,
      ...change.details.map(({ place, ours, theirs }) => `  ${place}: ${shown(theirs)} → ${shown(ours)}\n`),
    ])
    if (draft.state === 'changed') lines.push(`${path}: whatever has changed in it on disk is overwritten\n`)
    if (losesMarkers) lines.push(`${path}: settled conflicts lose their markers\n`)
    if (dryRun) await print(lines.join(''))
    else process.stderr.write(lines.join(''))
    if (draft.warning) warn(draft.warning)
  }
  if (dryRun) return
  save(project, plan)
  for (const { document } of plan.drafts) console.error(`${document.path}: written`)
  const refusals = [
    ...plan.refused.map(
      ({ path, state }) =>
        `${path}: not written, as it ${state === 'missing' ? 'is gone' : 'has changed on disk and cannot be merged'}; --force writes it anyway`,
    ),
    ...conflictsIn(project).map(
      (conflict) => `${conflict.file}: ${titleOf(conflict)} is in conflict, and stays as the file has it`,
    ),
  ]
  if (refusals.length > 0) throw new UserError(refusals.join('\n'))
}
