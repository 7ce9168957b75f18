import { app } from '../../../shared/app.svelte'
import type { Session } from '../../session.svelte'
import type { ListedField, Usage } from './completion'
import { itemsAmong } from '../../../../common/dependency/items'

const asItems = (field: ListedField, values: string[]): string[] => (field === 'feats' ? itemsAmong(values) : values)

/** The values that the project and its model use. What was loaded last is at hand at once, so that typing never waits. */
export class LoadedUsage implements Usage {
  private lists = $state.raw<Record<string, string[]>>({})
  /** The id of the sentence for which each list was last asked. */
  private readonly askedFor: Record<string, number | undefined> = {}

  constructor(private readonly session: Session<'dependency'>) {}

  project(field: ListedField): string[] {
    return this.lists[field] ?? []
  }

  model(field: ListedField): string[] {
    return field === 'misc' ? [] : asItems(field, this.session.model.labels[field] ?? [])
  }

  featuresOf(upos: string): string[] {
    return this.lists[`feats of ${upos}`] ?? []
  }

  load(field: ListedField): void {
    this.refresh(field, async () => asItems(field, await app.client.call('project.inventory', { field })))
  }

  loadFeatures(upos: string): void {
    this.load('feats')
    this.refresh(`feats of ${upos}`, () => app.client.call('project.features', { upos }))
  }

  /** Without a list, completion only has less to offer, so a failure is not reported. */
  private refresh(key: string, ask: () => Promise<string[]>): void {
    const id = this.session.sentence?.id
    if (!app.state?.project || this.askedFor[key] === id) return
    this.askedFor[key] = id
    ask().then(
      (list) => (this.lists = { ...this.lists, [key]: list }),
      () => {},
    )
  }
}

const usages = new WeakMap<Session<'dependency'>, LoadedUsage>()

/** The table and the questions share one, so that neither loads what the other has. */
export function usageOf(session: Session<'dependency'>): LoadedUsage {
  const usage = usages.get(session) ?? new LoadedUsage(session)
  usages.set(session, usage)
  return usage
}
