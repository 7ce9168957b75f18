import type { InventoryField } from '../../common/queue'
import { app } from '../shared/app.svelte'
import type { Choice } from '../shared/question'

/**
 * The values that the project uses in a field, commonest first. For FEATS, single features come before whole bundles.
 */
export async function inventoryChoices(
  field: InventoryField,
  toValue = (value: string): string => value,
): Promise<Choice[]> {
  const values = app.state?.project ? await app.client.call('project.inventory', { field }).catch(() => []) : []
  const items = field === 'feats' ? new Set(values.flatMap((feats) => feats.split('|'))) : []
  return [...items, ...values].map((value) => ({ value: toValue(value), title: value.replace(/^-(?=.*[^-]$)/, '') }))
}
