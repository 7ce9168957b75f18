import type { InventoryField } from '../../common/queue'
import { app } from '../shared/app.svelte'
import type { Choice } from '../shared/question'

/** The values that the project uses in a field, commonest first. */
export async function inventoryChoices(
  field: InventoryField,
  toValue = (value: string): string => value,
): Promise<Choice[]> {
  const values = app.state?.project ? await app.client.call('project.inventory', { field }).catch(() => []) : []
  return values.map((value) => ({ value: toValue(value), title: value.replace(/^-(?=.*[^-]$)/, '') }))
}
