import { availableParallelism } from 'node:os'
import type { ModelChoice } from '../engine/models/built-in'
import { WorkerPool } from '../workers/pool'
import type { Locations } from './files/locations'
import { Workbench, type Dialogs } from './workbench'

/** What the command line asked a workbench to open. */
export interface Launch {
  paths: string[]
  model?: ModelChoice
  encoding?: string
}

/** At least two workers, so that one is free for edits while the other goes through the project. */
export function createWorkbench(locations: Locations, dialogs: Dialogs | null): Workbench {
  return new Workbench(locations, new WorkerPool(locations.worker, availableParallelism() > 2 ? 3 : 2), dialogs)
}

/** Gives the warnings from reading the files. */
export async function openLaunch(workbench: Workbench, { paths, model, encoding }: Launch): Promise<string[]> {
  const added = await workbench.openPaths(paths, 'new', model, encoding)
  if (model) workbench.useModel(model)
  return added?.warnings ?? []
}
