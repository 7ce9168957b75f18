<script lang="ts">
  import { sureness } from '../../common/methods'
  import { comparison } from './comparison.svelte'
  import { formatValue } from './lane.svelte'
  import type { Panel } from './panel.svelte'

  const { panel }: { panel: Panel } = $props()
  const lane = $derived(panel.lane)
  const methods = $derived(lane.model.methods)

  const rows = $derived(
    lane.parts
      .map((part, index) => {
        const cells = methods.map((method) => {
          const value = lane.methods[method]?.[index]
          return value === undefined ? null : { text: formatValue(method, value), sure: sureness(method, value) }
        })
        const known = cells.flatMap((cell) => cell?.sure ?? [])
        return { ...part, index, cells, spread: known.length > 0 ? Math.max(...known) - Math.min(...known) : 0 }
      })
      .sort((a, b) => b.spread - a.spread),
  )

  function verdictOf(errors: { place: boolean; label: boolean } | null): string {
    if (!errors?.place) return errors?.label ? 'label' : ''
    return lane.rules.placeError
  }
</script>

<div class="frame">
  <table class="number" aria-label="Parts by disagreement">
    <thead>
      <tr>
        <th class="part">Most disagreement first</th>
        {#if lane.view.gold}<th>error</th>{/if}
        {#each methods as method (method)}<th>{method}</th>{/each}
        <th title="Highest less lowest, with every method on a scale from 0 to 100">spread</th>
      </tr>
    </thead>
    <tbody>
      {#each rows as { key, name, index, cells, spread, errors } (index)}
        <tr
          class:hovered={key === comparison.hovered}
          aria-selected={key === comparison.selected}
          onpointerenter={() => (comparison.hovered = key)}
          onpointerleave={() => (comparison.hovered = null)}
          onclick={() => panel.editor.select(index)}
          {@attach (row) => void (key === comparison.selected && row.scrollIntoView({ block: 'nearest' }))}
        >
          <td class="part clipped" title={name}>{name}</td>
          {#if lane.view.gold}<td class="error">{verdictOf(errors)}</td>{/if}
          {#each cells as cell, column (column)}
            <td><span class:doubt-2={cell && cell.sure < comparison.threshold}>{cell?.text ?? '…'}</span></td>
          {/each}
          <td class="muted">{Math.round(spread * 100)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .frame {
    overflow: auto;
    background: var(--panel);
    scroll-padding-top: 48px;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 12px;
  }
  th {
    position: sticky;
    top: 0;
    height: 34px;
    background: var(--panel);
    color: var(--muted);
    font-size: 11px;
    font-weight: 600;
    line-height: 1.15;
  }
  th,
  td {
    padding: 3px;
    text-align: center;
  }
  th:not(.part) {
    width: 1px;
  }
  .part {
    min-width: 170px;
    max-width: 0;
    padding-left: 10px;
    text-align: left;
  }
  span {
    padding: 1px 5px;
    border-radius: 4px;
  }
  .error {
    color: var(--wrong);
    font-weight: 600;
  }
  tbody tr {
    cursor: pointer;
  }
  .hovered {
    background: var(--hover);
  }
  tr[aria-selected='true'] {
    background: var(--accent-soft);
  }
</style>
