<script lang="ts">
  import { onMount } from 'svelte'
  import { app } from '../../../shared/app.svelte'
  import Sheet from '../../../shared/Sheet.svelte'
  import {
    FIELD_COLUMNS,
    FIGURE_COLUMNS,
    isItemName,
    itemColumn,
    itemColumnsIn,
    USUAL_COLUMNS,
    type Column,
  } from './columns'
  import type { WordGrid } from './grid.svelte'
  import { itemsAmong, nameOf } from '../../../../common/dependency/items'

  const { grid }: { grid: WordGrid } = $props()
  const MOST_ITEMS = 30

  const chosen = $derived(app.settings.tableColumns ?? USUAL_COLUMNS)
  /** A column stays in the list when it is turned off, though the project may have no such item yet. */
  let listed = $state.raw(app.settings.tableColumns ?? [])
  let newKey = $state('')
  onMount(() => (grid.usage.load('misc'), grid.usage.load('feats')))

  function itemColumns(field: 'feats' | 'misc'): Column[] {
    const items = [...itemsAmong(grid.rows.map((row) => row[field])), ...grid.usage.project(field)]
    const used = items.filter((item) => item.includes('=')).map((item) => itemColumn(field, nameOf(item)).id)
    const commonest = itemColumnsIn(used, field).slice(0, MOST_ITEMS)
    const ids = [...commonest.map(({ id }) => id), ...listed]
    return itemColumnsIn(ids, field).sort((a, b) => a.title.localeCompare(b.title))
  }

  const groups = $derived({
    Fields: FIELD_COLUMNS,
    'The model’s figures': FIGURE_COLUMNS,
    'Single features': itemColumns('feats'),
    'Keys of MISC': itemColumns('misc'),
  })

  const choose = (tableColumns: string[] | null): void => app.change({ tableColumns })

  function set(id: string, isShown: boolean): void {
    choose([...chosen.filter((other) => other !== id), ...(isShown ? [id] : [])])
  }

  function addKey(event: SubmitEvent): void {
    event.preventDefault()
    const { id } = itemColumn('misc', newKey.trim())
    ;[listed, newKey] = [[...listed, id], '']
    set(id, true)
  }
</script>

<Sheet title="Columns of the table" width={660}>
  {#each Object.entries(groups).filter(([, columns]) => columns.length > 0) as [title, columns] (title)}
    <fieldset>
      <legend class="minor">{title}</legend>
      {#each columns as { id, title, about } (id)}
        <label class="row" title={about}>
          <input
            type="checkbox"
            checked={id === 'form' || chosen.includes(id)}
            disabled={id === 'form'}
            onchange={({ currentTarget }) => set(id, currentTarget.checked)}
          />
          <bdi>{title}</bdi>
        </label>
      {/each}
    </fieldset>
  {/each}
  <form class="row" onsubmit={addKey}>
    <input type="text" aria-label="New key of MISC" placeholder="New key, such as Gloss" bind:value={newKey} />
    <button disabled={!isItemName(newKey.trim())}>Add</button>
    <span class="space"></span>
    <button type="button" onclick={() => choose(null)}>Usual columns</button>
    <button type="button" class="primary" onclick={() => (app.sheet = null)}>Done</button>
  </form>
</Sheet>

<style>
  fieldset {
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    gap: 4px 10px;
    margin: 0;
    padding: 0;
    border: 0;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
  legend {
    padding: 0 0 4px;
  }
  form {
    margin-top: 4px;
  }
</style>
