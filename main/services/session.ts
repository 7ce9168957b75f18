/** One open project: its sentences, edits and history, with the model at work behind them. */
import type { Params, Responses } from '../../common/contract'
import { sameValue } from '../../common/edit'
import { UserError } from '../../common/errors'
import type { AnyAnnotation } from '../../common/tree-kinds'
import type { ModelDescription, ProjectInfo, SentenceView, ServiceEvent, Settings } from '../../common/views'
import type { ModelSource } from '../models/registry'
import type { ModelChoice, Project, StoredSentence } from '../project/project'
import type { JobRunner } from '../workers/jobs'
import { Analyser, rowOf, viewOf } from './analyser'
import type { Locations } from './locations'
import { changeModel, readModel } from './models'
import { checkedCommand, rulesOf } from './tree-kinds'

interface LoadedModel {
  source: ModelSource
  description: ModelDescription
}

export class Session {
  private analyser: Analyser
  private loaded: Promise<LoadedModel> | undefined

  constructor(
    readonly project: Project,
    private readonly runner: JobRunner,
    private readonly locations: Locations,
    private readonly publish: (event: ServiceEvent) => void,
  ) {
    this.analyser = this.newAnalyser()
  }

  close(): void {
    this.analyser.stop()
    this.project.close()
  }

  info(): ProjectInfo {
    const { project } = this
    const [{ path, name }, { accepted }] = [project, project.progress()]
    return {
      path,
      name,
      accepted,
      trees: project.property('trees'),
      model: project.property('model').name,
      sentences: project.size(),
      position: project.property('position'),
      functionTags: project.property('functionTags'),
    }
  }

  /** Loaded by a worker, so that a bad model is known before anything relies on it. */
  model(): Promise<LoadedModel> {
    const load = async (): Promise<LoadedModel> => {
      const source = readModel(this.project.property('model'), this.locations)
      return { source, description: await this.runner.run({ name: 'describe', model: source, input: null }) }
    }
    return (this.loaded ??= load().catch((error: unknown) => {
      this.loaded = undefined
      throw error
    }))
  }

  useModel(choice: ModelChoice): void {
    changeModel(this.project, choice, this.locations)
    this.analyser.stop()
    this.loaded = undefined
    this.analyser = this.newAnalyser()
  }

  open(position: number): SentenceView {
    const sentence = this.project.sentenceAt(position)
    return this.show(sentence, false)
  }

  edit({ id, revision, command }: Params<'sentence.edit'>, settings: Settings): Responses['sentence.edit'] {
    const rules = rulesOf(this.project)
    const before = this.project.sentence(id)
    if (before.revision !== revision) throw new UserError('The tree changed just before that edit, so it was not made.')
    const outcome = rules.run(before.annotation, checkedCommand(rules, command), before.words)
    const corrected = outcome.corrected ?? null
    let { annotation } = outcome
    if (settings.validateOnCorrection && corrected !== null && corrected >= annotation.validated) {
      annotation = rules.validate(annotation, corrected + 1, before.words)
    }

    const isAsked = command.type === 'reparse'
    const reparse = isAsked || (outcome.invitesReparse && settings.reparse && !annotation.held)
    if (!isAsked && sameValue(annotation, before.annotation)) return { sentence: this.show(before, false), corrected }
    const after = this.project.recordEdit(before, command.type, annotation)
    this.analyser.cancel(id)
    return { sentence: this.show(after, reparse), corrected }
  }

  /** For Compare, which analyses the sentence itself. Annotate comes back to it. */
  turnTo(position: number): StoredSentence {
    const sentence = this.project.sentenceAt(position)
    this.project.setProperty('position', position)
    return sentence
  }

  /** Takes over what was made of a sentence in Compare, as one edit. Gives the new revision. */
  replace({ id, revision }: { id: number; revision: number }, annotation: AnyAnnotation): number {
    const before = this.project.sentence(id)
    if (before.revision !== revision && before.status !== 'predicted')
      throw new UserError('The sentence was edited meanwhile.')
    this.analyser.cancel(id)
    return this.show(this.project.recordEdit(before, 'compare', annotation), false).revision
  }

  travel(direction: 'undo' | 'redo'): SentenceView | null {
    const sentence = this.project.travel(direction)
    if (!sentence) return null
    this.analyser.cancel(sentence.id)
    return this.show(sentence, false)
  }

  private show(sentence: StoredSentence, reparse: boolean): SentenceView {
    this.analyser.watch(sentence, reparse)
    if (this.project.property('position') !== sentence.position) this.project.setProperty('position', sentence.position)
    this.publish({ type: 'row', row: rowOf(sentence) })
    this.publish({ type: 'progress', progress: this.project.progress() })
    return viewOf(sentence)
  }

  private newAnalyser(): Analyser {
    return new Analyser(this.project, this.runner, async () => (await this.model()).source, this.publish)
  }
}
