/** A project: one SQLite file. Each method that writes is one transaction. */
import { basename, resolve } from 'node:path'
import type { HeadRules } from '../../common/constituency/heads'
import type { Content } from '../../common/content'
import { sameValue } from '../../common/edit'
import { UNKNOWN_LANGUAGE } from '../../common/language'
import { labelsOf } from '../../common/parts'
import type { Finding, Unmatched } from '../../common/queue'
import type { AnyAnnotation, TreeKind } from '../../common/tree-kinds'
import type { Fit, Progress, SentenceStatus } from '../../common/views'
import { DEFAULT_MODELS, type ModelChoice } from '../engine/models/built-in'
import { Arrangement } from './arrangement'
import { Checkers } from './checkers'
import { MEMORY } from './connection'
import { Files, type Document, type StoredDocument } from './files'
import { History, type Effort } from './history'
import { Lookup } from './lookup'
import { Names } from './names'
import { NO_SCORES, Sentences } from './sentences'
import { Store, type Opening } from './store'
import { Versions } from './versions'

export const PROJECT_EXTENSION = '.treesure'
/** In place of a path, for a project that lasts as long as its process. */
export const IN_MEMORY = MEMORY

interface Properties {
  trees: TreeKind
  model: ModelChoice
  /** How the chosen model suits the sentences. Null until it has been measured. */
  fit: Fit | null
  isFitStale: boolean
  /** The sentences', once a model of several languages has needed it. */
  language: string | null
  /** How many words the project had when a model of its own was last trained and not adopted. */
  triedWords: number | null
  position: number
  /** Grows whenever learning changes the model. */
  generation: number
  learns: boolean
  functionTags: boolean
  headRules: HeadRules | null
  /** The text of the label set, as the user wrote it. */
  labelSet: string
  audit: (Omit<Finding, 'position'> & { id: number })[]
  /** The second annotator's file. */
  second: { name: string; sentences: number } | null
  /** Its sentences that the project lacks, each with the id of the one that it would follow. */
  strangers: (Unmatched & { after: number })[]
  isIndexed: boolean
  hasNames: boolean
  /** Whether acceptances and notes are written into the files. Null until the user says, or a file brings some. */
  sharesStatuses: boolean | null
}

const DEFAULT_PROPERTIES: Properties = {
  trees: 'constituency',
  model: { name: DEFAULT_MODELS.constituency, normalise: false },
  fit: null,
  isFitStale: false,
  language: null,
  triedWords: null,
  position: 0,
  generation: 1,
  learns: false,
  functionTags: false,
  headRules: null,
  labelSet: '',
  audit: [],
  second: null,
  strangers: [],
  isIndexed: false,
  hasNames: false,
  sharesStatuses: null,
}

export interface Addition {
  documents: Document[]
  trees: TreeKind
  /** The model that a new project gets. */
  model: ModelChoice
  /** That of the text, if a model of several languages has cut it. */
  language?: string
}

export class Project {
  readonly path: string
  readonly name: string
  readonly lookup: Lookup
  readonly sentences: Sentences
  readonly names: Names
  readonly files: Files
  readonly arrangement: Arrangement
  readonly history: History
  readonly versions: Versions
  readonly checkers: Checkers
  private readonly store: Store

  constructor(path: string, opening: Opening) {
    this.path = path === IN_MEMORY ? path : resolve(path)
    this.name = basename(path, PROJECT_EXTENSION)
    const store = (this.store = new Store(this.path, opening))
    try {
      this.lookup = new Lookup(store)
      this.sentences = new Sentences(store, this.lookup)
      this.names = new Names(store, this.sentences)
      this.files = new Files(store, this.sentences, this.path)
      this.arrangement = new Arrangement(store, this.sentences, (document) => this.forgetLearningFrom(document))
      this.history = new History(store, this.sentences, this.lookup, this.arrangement, this.files)
      this.versions = new Versions(store)
      this.checkers = new Checkers(store)
      if (!this.property('isIndexed')) store.transaction(() => this.buildLookup())
      if (!this.property('hasNames')) store.transaction(() => this.readNames())
    } catch (error) {
      store.close()
      throw error
    }
  }

  close(): void {
    this.store.close()
  }

  transaction<Result>(work: () => Result): Result {
    return this.store.transaction(work)
  }

  property<Name extends keyof Properties>(name: Name): Properties[Name] {
    const value = this.store.value<string>('SELECT value FROM properties WHERE name = ?', name)
    return value === undefined ? DEFAULT_PROPERTIES[name] : JSON.parse(value)
  }

  setProperty<Name extends keyof Properties>(name: Name, value: Properties[Name]): void {
    const write = (): number =>
      this.store.run('INSERT OR REPLACE INTO properties VALUES (?, ?)', name, JSON.stringify(value))
    if (name === 'position') this.store.unsyncedTransaction(write)
    else write()
  }

  /**
   * Changes the model. The old model's scores, its untouched predictions and the versions learnt from it are dropped.
   * All other trees stay.
   */
  setModel(model: ModelChoice, withoutPrediction: (annotation: AnyAnnotation) => AnyAnnotation): void {
    if (sameValue(model, this.property('model'))) return
    this.store.transaction(() => {
      this.setProperty('model', model)
      this.forgetLearning()
      this.forgetPredictions(withoutPrediction)
    })
  }

  /** The chosen model is measured again. */
  forgetPredictions(withoutPrediction: (annotation: AnyAnnotation) => AnyAnnotation): void {
    const { store, sentences } = this
    store.transaction(() => {
      this.setProperty('fit', null)
      store.run(`UPDATE sentences SET ${NO_SCORES}, problem = NULL, generation = 0, revision = revision + 1`)
      const untouched = store.column<number>(
        'id',
        `FROM sentences WHERE status = 'predicted' AND id NOT IN (SELECT sentence FROM history WHERE sentence NOTNULL)`,
      )
      for (const sentence of sentences.each(untouched))
        sentences.write(sentence, { ...sentence, annotation: withoutPrediction(sentence.annotation) }, 'unparsed')
    })
  }

  forgetLearning(): void {
    this.versions.dropAfter(0)
    this.checkers.replace([])
    this.setProperty('triedWords', null)
  }

  /** The sentences are then scored again. */
  forgetScores(status?: SentenceStatus): void {
    const sql = `UPDATE sentences SET ${NO_SCORES}, generation = 0 WHERE generation > 0 AND status = ifnull(?, status)`
    this.store.run(sql, status ?? null)
  }

  /** The first documents settle the project's kind of tree and its model. Adding any later ones is a step to undo. */
  add({ documents, trees, model, language }: Addition, effort?: Effort): void {
    this.store.transaction(() => {
      const isFirst = this.files.isEmpty
      if (isFirst) {
        this.setProperty('trees', trees)
        this.setProperty('model', model)
        this.setProperty('learns', true)
        this.setProperty('functionTags', documents.some(mayHaveFunctionTags))
      }
      if (language && language !== UNKNOWN_LANGUAGE) this.setProperty('language', language)
      // New trees may be in another scheme, and a few first words may have said little.
      this.setProperty('isFitStale', true)
      if (documents.some(({ sentences }) => sentences.some(({ annotation, note }) => annotation.accepted || note)))
        this.noticeSharedStatuses()
      const addAll = (): void => documents.forEach((document) => this.files.add(document))
      if (isFirst) addAll()
      else this.history.step('import', effort, (step) => step.rearrange(addAll))
    })
  }

  /** Once a colleague has asked for statuses in the files, they are kept up, unless the user has said no. */
  noticeSharedStatuses(): void {
    if (this.property('sharesStatuses') === null) this.setProperty('sharesStatuses', true)
  }

  documents(): StoredDocument[] {
    return this.files.list()
  }

  /** Grows whenever another program has written to the project. */
  get outsideChanges(): number {
    return this.store.value('PRAGMA data_version') as number
  }

  setTeaching(document: number, teaches: boolean): void {
    this.store.run('UPDATE documents SET teaches = ? WHERE id = ?', Number(teaches), document)
  }

  hasChanges(): boolean {
    return Boolean(
      this.store.value(`SELECT 1 FROM sentences WHERE gone = 0 AND status NOT IN ('imported', 'unparsed') LIMIT 1`),
    )
  }

  progress(): Progress {
    const [{ accepted, scored, doubt }] = this.store.all<Record<string, number>>('SELECT * FROM totals')
    const [canUndo, canRedo] = (['undo', 'redo'] as const).map(
      (direction) => this.history.nextStep(direction) !== undefined,
    )
    const conflicts = this.sentences.marked('conflict').length || undefined
    return { accepted, scored, expectedErrors: Math.max(0, doubt), conflicts, canUndo, canRedo }
  }

  /** The second annotator's tree of a sentence. */
  opinionOf(id: number): Content | null {
    const content = this.store.value<string>('SELECT content FROM opinions WHERE sentence = ?', id)
    return content ? JSON.parse(content) : null
  }

  setOpinions(
    second: Properties['second'],
    opinions: Iterable<[id: number, content: Content]>,
    strangers: Properties['strangers'] = [],
  ): void {
    this.store.transaction(() => {
      this.setProperty('second', second)
      this.setProperty('strangers', strangers)
      this.store.run('DELETE FROM opinions')
      for (const [id, content] of opinions)
        this.store.run('INSERT INTO opinions VALUES (?, ?)', id, JSON.stringify(content))
    })
  }

  /** A file that has left the project may have been in another scheme, so the models that have seen it go too. */
  private forgetLearningFrom(document: number): void {
    const { versions } = this
    const rows = new Set(this.arrangement.everyRowOf(document))
    const first = versions.list().findLast(({ id }) => versions.seen(id)?.some((key) => rows.has(parseInt(key))))
    this.setProperty('isFitStale', true)
    if (!first) return
    versions.dropAfter(first.id - 1)
    this.checkers.replace([])
    this.setProperty('triedWords', null)
    this.setProperty('generation', this.property('generation') + 1)
  }

  private readNames(): void {
    this.names.readNames()
    this.setProperty('hasNames', true)
  }

  private buildLookup(): void {
    for (const sentence of this.sentences.each()) this.lookup.index(sentence.id, sentence)
    this.lookup.count(this.sentences.each())
    this.setProperty('isIndexed', true)
  }
}

/** A treebank that has no function tags should not gain any in a reparse. */
function mayHaveFunctionTags({ format, sentences }: Document): boolean {
  return (
    format === 'text' ||
    sentences.some(({ annotation }) => labelsOf(annotation).some(([field]) => field === 'function'))
  )
}
