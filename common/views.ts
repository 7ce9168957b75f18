/** What the services tell a window. */
import type { Annotation } from './constituency/annotation'
import type { Constituent } from './constituency/tree'
import type { Weighted } from './distribution'

export interface Settings {
  theme: 'system' | 'light' | 'dark'
  /** Off for plain editing. */
  reparse: boolean
  /** The protocol of interactive parsing: a correction also validates every node before it. */
  validateOnCorrection: boolean
  showEmpties: boolean
}

export interface RecentProject {
  path: string
  name: string
}

export interface ProjectInfo extends RecentProject {
  model: string
  sentences: number
  accepted: number
  /** Of the sentence that was open last. */
  position: number
}

export interface AppState {
  project: ProjectInfo | null
  recent: RecentProject[]
  settings: Settings
  builtInModels: string[]
  /** False in a browser, which uploads and downloads instead. */
  hasDialogs: boolean
}

export type SentenceStatus = 'unparsed' | 'predicted' | 'imported' | 'edited' | 'accepted'

export interface SentenceRow {
  id: number
  /** From 0. */
  position: number
  text: string
  status: SentenceStatus
  /** The expected number of wrong nodes, once it is known. */
  doubt: number | null
  /** Why the model has nothing to say about the sentence. */
  problem: string | null
}

export interface SentenceView extends SentenceRow {
  words: string[]
  annotation: Annotation
  /** Grows with every change. Edits and analyses name the revision that they are for. */
  revision: number
}

export interface Progress {
  accepted: number
  canUndo: boolean
  canRedo: boolean
}

/** The stages of an analysis, in the order in which they come. `nBest` or `failed` is the last. */
export type AnalysisStage =
  | { stage: 'tree'; sentence: SentenceView }
  | { stage: 'posteriors'; confidences: number[]; rivals: Weighted<Constituent>[]; backoff: string | null }
  | { stage: 'nBest'; trees: { nodes: Constituent[]; probability: number }[] }
  | { stage: 'failed'; message: string }

export type MenuAction = 'open' | 'paste' | 'import' | 'export' | 'close' | 'undo' | 'redo' | 'palette' | 'shortcuts'

export type ServiceEvent =
  | ({ type: 'analysis'; id: number; revision: number } & AnalysisStage)
  | { type: 'row'; row: SentenceRow }
  | { type: 'progress'; progress: Progress }
  | { type: 'state'; state: AppState }
  | { type: 'menu'; action: MenuAction }
