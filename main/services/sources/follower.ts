/** Keeps an open project merged with its files, and holds what a window has to tell of that. */
import { messageOf, UserError } from '../../../common/errors'
import type { MergeReport } from '../../../common/merging'
import type { Project } from '../../project/project'
import { emptyReport, mergeSources } from './merging'
import { SourceWatcher } from './watcher'

interface FollowerContext {
  annotator(): string
  /** Any sentence may have changed or moved, by a merge or by another program. */
  onChange(): void
  onNews(): void
}

export class Follower {
  readonly watcher: SourceWatcher
  private news: MergeReport | null = null

  constructor(
    private readonly project: Project,
    private readonly context: FollowerContext,
  ) {
    this.watcher = new SourceWatcher(project, { onFiles: () => this.mergeUnasked(), onProject: context.onChange })
  }

  /** Takes in what has changed in the source files, apart from those named. */
  merge(except: readonly string[] = []): MergeReport {
    this.watcher.catchUp()
    const report = mergeSources(this.project, { annotator: this.context.annotator(), seconds: 0 }, except)
    if (report.merged.length === 0) return report
    this.context.onChange()
    this.tell(report)
    return report
  }

  /** Nobody is waiting for this merge, so what goes wrong is news too. */
  mergeUnasked(): void {
    try {
      const report = this.merge()
      if (report.merged.length === 0 && report.warnings.length > 0) this.tell(report)
    } catch (error) {
      if (!(error instanceof UserError)) console.error(error)
      const unread = this.project.documents().flatMap(({ path }) => path ?? [])
      this.tell({ ...emptyReport(), unread, warnings: [messageOf(error)] })
    }
  }

  /** Gives the last merge's report once. */
  takeNews(): MergeReport | null {
    const { news } = this
    this.news = null
    return news
  }

  private tell(news: MergeReport): void {
    this.news = news
    this.context.onNews()
  }
}
