/** Notices when a source file changes while its project is open, and when another program writes to the project. */
import { statSync } from 'node:fs'
import type { Project } from '../../project/project'
import { sourceDocuments } from './disk'

/** Files are looked at, not watched: git replaces them, and network drives send no events. */
const PAUSE_MS = 700

function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path)
    return `${mtimeMs} ${ctimeMs} ${size} ${ino}`
  } catch {
    return 'gone'
  }
}

export class SourceWatcher {
  private readonly timer = setInterval(() => this.look(), PAUSE_MS).unref()
  /** As the files were when they were last merged, and at the last look. */
  private merged: Map<string, string>
  private seen: Map<string, string>
  private outsideChanges: number

  constructor(
    private readonly project: Project,
    private readonly listener: { onFiles(): void; onProject(): void },
  ) {
    this.seen = this.merged = this.stamps()
    this.outsideChanges = project.outsideChanges
  }

  stop(): void {
    clearInterval(this.timer)
  }

  /** To be called just before a merge. */
  catchUp(): void {
    this.seen = this.merged = this.stamps()
  }

  /** To be called when files have been written, or added to the project. */
  know(paths: readonly string[]): void {
    for (const path of paths) this.merged.set(path, stampOf(path))
  }

  private stamps(): Map<string, string> {
    return new Map(sourceDocuments(this.project).map(({ path }) => [path, stampOf(path)]))
  }

  /** A file is merged once it has stood still between two looks, since it may be half written. */
  private look(): void {
    try {
      const { outsideChanges } = this.project
      if (outsideChanges !== this.outsideChanges) this.listener.onProject()
      this.outsideChanges = outsideChanges
      const [before, now] = [this.seen, (this.seen = this.stamps())]
      const changed = [...now].filter(([path, stamp]) => this.merged.get(path) !== stamp)
      if (changed.length > 0 && changed.every(([path, stamp]) => before.get(path) === stamp)) this.listener.onFiles()
    } catch {
      // A project that cannot be read just now says so at the user's next action.
    }
  }
}
