<script lang="ts">
  import { untrack } from 'svelte'
  import { fieldTiers, miscKeys, miscTier, tierName } from '../../../common/dependency/tiers'
  import { app } from '../../shared/app.svelte'
  import Sheet from '../../shared/Sheet.svelte'
  import { inventoryChoices } from '../inventory'
  import type { ArcEditor } from './editor.svelte'
  import { isItemName } from './table/columns'

  const { editor }: { editor: ArcEditor } = $props()
  const tiersIn = (cells: string[]): string[] => cells.flatMap(miscKeys).map(miscTier)
  let offered = $state.raw(
    untrack(() => [...fieldTiers, ...app.settings.tiers, ...tiersIn(editor.rows.map(({ misc }) => misc))]),
  )
  let typed = $state('')
  const isKey = $derived(isItemName(typed.trim()))
  void inventoryChoices('misc').then((items) => (offered = [...offered, ...tiersIn(items.map(({ value }) => value))]))

  function show(tier: string, isShown: boolean): void {
    const others = app.settings.tiers.filter((other) => other !== tier)
    app.change({ tiers: isShown ? [...others, tier] : others })
  }

  function add(event: Event): void {
    event.preventDefault()
    offered = [...offered, miscTier(typed.trim())]
    show(miscTier(typed.trim()), true)
    typed = ''
  }
</script>

<Sheet title="Tiers under the words" width={440}>
  <p class="muted">They stand in the order in which you tick them. All but the first three are keys of MISC.</p>
  <div>
    {#each new Set(offered) as tier (tier)}
      <label class="row">
        <input
          type="checkbox"
          checked={app.settings.tiers.includes(tier)}
          onchange={({ currentTarget }) => show(tier, currentTarget.checked)}
        />
        {tierName(tier)}
      </label>
    {/each}
  </div>
  <form class="row" onsubmit={add}>
    <input
      class="space"
      type="text"
      aria-label="Another key of MISC"
      placeholder="Another key of MISC"
      bind:value={typed}
    />
    <button disabled={!isKey}>Add</button>
    <button type="button" class="primary" onclick={() => (app.sheet = null)}>Done</button>
  </form>
</Sheet>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 6px 12px;
    max-height: 50vh;
    padding: 2px;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
</style>
