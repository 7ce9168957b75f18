<!-- A line of buttons that never cuts a label. What does not fit whole goes into a menu at its end. -->
<script lang="ts" module>
  import type { MenuItem } from './Menu.svelte'

  export interface BarItem extends MenuItem {
    /** The higher it is, the sooner the item gives way. */
    rank: number
    look?: 'plain' | 'primary' | 'checkbox'
    showKey?: boolean
    /** What the tooltip of a line of text says. */
    title?: string
  }
</script>

<script lang="ts">
  import ActionButton from './ActionButton.svelte'
  import { keyLabel } from './actions'
  import { fitting } from './fitting'
  import Menu from './Menu.svelte'
  import type { Point } from './viewport.svelte'

  const { start, end, name }: { start: BarItem[]; end: BarItem[]; name: string } = $props()
  const GAP = 4
  const MENU_WIDTH = 36
  const items = $derived([...start, ...end])
  const widths = $state<number[]>([])
  let room = $state(0)
  let menuAt = $state.raw<Point | null>(null)

  const fits = $derived(
    fitting(
      items.map(({ rank }, index) => ({ rank, width: (widths[index] ?? 0) + GAP })),
      room,
      MENU_WIDTH,
    ),
  )

  function openMenu({ currentTarget }: MouseEvent & { currentTarget: HTMLElement }): void {
    const { left, bottom } = currentTarget.getBoundingClientRect()
    menuAt = { x: left, y: bottom + 4 }
  }
</script>

<div class="items" style:gap="{GAP}px" bind:clientWidth={room}>
  {#each items as { action, label, look, showKey, isOn, title }, index (index)}
    {#if index === start.length}<span class="space"></span>{/if}
    <div class="item" class:isInMenu={!fits[index]} bind:offsetWidth={widths[index]}>
      {#if !action}
        <h1 {title}>{label}</h1>
      {:else if look === 'checkbox'}
        <label title="{action.title} ({keyLabel(action)})">
          <input type="checkbox" checked={isOn} onchange={action.run} />
          {label}
        </label>
      {:else}
        <ActionButton {action} {label} {showKey} {isOn} look={look === 'plain' ? undefined : (look ?? 'quiet')} />
      {/if}
    </div>
  {/each}
  {#if fits.includes(false)}
    <button
      class="quiet more"
      aria-label={name}
      aria-haspopup="menu"
      title={name}
      style:width="{MENU_WIDTH - GAP}px"
      onmousedown={(event) => event.preventDefault()}
      onclick={openMenu}
    >
      ⋯
    </button>
  {/if}
</div>
{#if menuAt}
  <Menu label={name} at={menuAt} items={items.filter((_, index) => !fits[index])} onclose={() => (menuAt = null)} />
{/if}

<style>
  .items {
    display: flex;
    flex: 1;
    align-items: center;
    min-width: 0;
  }
  .item,
  .more {
    display: flex;
    flex: none;
    justify-content: center;
  }
  .space {
    margin-right: -4px;
  }
  /* It is still laid out, so that its width is known when the room changes. */
  .isInMenu {
    position: fixed;
    top: 0;
    left: 0;
    visibility: hidden;
  }
  .more {
    padding-inline: 0;
    font-weight: 700;
  }
  h1 {
    margin: 0 6px 0 4px;
    padding-left: 14px;
    border-left: 1px solid var(--branch);
    font-size: 13px;
    font-weight: 600;
  }
</style>
