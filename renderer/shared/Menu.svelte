<script lang="ts" module>
  import type { Action } from './actions'

  export interface MenuItem {
    /** Without one, the item is only a line of text. */
    action?: Action
    label: string
    isOn?: boolean
  }
</script>

<script lang="ts">
  import { applies, keyLabel } from './actions'
  import type { Point } from './viewport.svelte'

  interface Props {
    items: MenuItem[]
    label: string
    /** Its top corner, in the window. It moves as far as it must to stay whole. */
    at: Point
    onclose(): void
  }
  const { items, label, at, onclose }: Props = $props()
  let menu: HTMLDialogElement
  let [width, height] = $state([0, 0])
  let [windowWidth, windowHeight] = $state([0, 0])

  function open(dialog: HTMLDialogElement): () => void {
    dialog.showModal()
    return () => dialog.close()
  }

  /** Closing comes first, as it gives the focus back to where it was. */
  function leave(then?: Action): void {
    menu.close()
    onclose()
    then?.run()
  }

  function onkeydown(event: KeyboardEvent): void {
    const buttons = [...menu.querySelectorAll<HTMLElement>('button:enabled')]
    const place = buttons.indexOf(document.activeElement as HTMLElement)
    const next = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: -1 }[event.key]
    if (next === undefined) return
    event.preventDefault()
    buttons.at(next % buttons.length)?.focus()
  }
</script>

<svelte:window bind:innerWidth={windowWidth} bind:innerHeight={windowHeight} />

<dialog
  {@attach open}
  aria-label={label}
  bind:this={menu}
  bind:offsetWidth={width}
  bind:offsetHeight={height}
  style:left="{Math.max(4, Math.min(at.x, windowWidth - width - 4))}px"
  style:top="{Math.max(4, Math.min(at.y, windowHeight - height - 4))}px"
  oncancel={() => leave()}
  onmousedown={(event) => event.target === menu && (event.preventDefault(), leave())}
  oncontextmenu={(event) => event.preventDefault()}
  {onkeydown}
>
  <div role="menu" aria-label={label}>
    {#each items as { action, label, isOn }, index (index)}
      {#if action}
        <button
          class="quiet"
          role={isOn === undefined ? 'menuitem' : 'menuitemcheckbox'}
          aria-checked={isOn}
          aria-label={label}
          disabled={!applies(action)}
          onclick={() => leave(action)}
        >
          <span class="tick">{isOn ? '✓' : ''}</span>
          <span class="space">{label}</span>
          {#if keyLabel(action)}<kbd>{keyLabel(action)}</kbd>{/if}
        </button>
      {:else}<span class="line" role="menuitem" aria-disabled="true" tabindex="-1">{label}</span>{/if}
    {/each}
  </div>
</dialog>

<style>
  dialog {
    position: fixed;
    width: max-content;
    max-width: 480px;
    margin: 0;
    padding: 0;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--raised);
    box-shadow: var(--shadow);
    color: inherit;
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: none;
  }
  div {
    display: grid;
    padding: 4px;
  }
  button {
    display: flex;
    gap: 6px;
    align-items: center;
    padding-left: 4px;
    text-align: start;
    white-space: normal;
  }
  .tick {
    flex: none;
    width: 14px;
    color: var(--accent);
  }
  kbd {
    margin-left: 16px;
  }
  .line {
    padding: 4px 10px 4px 25px;
    font-weight: 600;
    white-space: normal;
  }
</style>
