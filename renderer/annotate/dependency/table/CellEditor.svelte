<!--
  The one text field of the word table. It has the focus whenever the table does, and lies unseen over the cursor's cell
  until something is typed, because an input method or a dead key can only start in a field that already has the focus.
-->
<script lang="ts">
  import { tick, untrack } from 'svelte'
  import { app } from '../../../shared/app.svelte'
  import type { ProjectSession } from '../../project-session.svelte'
  import type { WordGrid } from './grid.svelte'
  import { onTableKey } from './keys'

  /** `box` is where the cursor's cell is in the window. */
  const { grid, box, cellId }: { grid: WordGrid; box: DOMRect | null; cellId: string } = $props()
  /** The list of completions opens upwards if the window has less room than this under the cell. */
  const LIST_HEIGHT = 220
  const LIST_WIDTH = 320

  let input: HTMLInputElement
  const choices = $derived(grid.completion.choices)
  const hasList = $derived(choices.length > 0)
  const opensUp = $derived(box !== null && innerHeight - box.bottom < LIST_HEIGHT)

  export const focus = (): void => input.focus({ preventScroll: true })

  // The field is written to only when it differs, as that would end a composition.
  function showDraft(): void {
    const text = grid.draft?.text ?? ''
    if (input.value === text) return
    input.value = text
    if (grid.draft?.isTyped === false) input.select()
  }
  $effect(showDraft)

  $effect(() => {
    if (!grid.wantsFocus) return
    untrack(() => ((grid.wantsFocus = false), focus()))
  })

  // The window gives the menu's undo to a text field that has the focus, and this one has nothing to undo without a draft.
  $effect(() =>
    app.client.subscribe((event) => {
      if (event.type !== 'menu' || !grid.hasFocus || grid.draft) return
      const { action } = event
      if (action === 'undo' || action === 'redo')
        grid.queue.afterwards(() => (grid.editor.session as ProjectSession<'dependency'>).travel(action))
    }),
  )

  function oninput(event: Event): void {
    if (grid.draft || !(event as InputEvent).inputType?.startsWith('history')) grid.type(input.value)
    showDraft()
  }

  function onfocus(): void {
    grid.hasFocus = true
    if (grid.editor.selected === null) grid.moveTo(grid.cursor, grid.far)
  }

  function onblur(): void {
    // The draft waits while another window is in front.
    if (document.activeElement === input && input.isConnected && !document.hasFocus()) return
    // The field also loses the focus by being removed, and state cannot change in the middle of that.
    void tick().then(() => {
      if (document.activeElement === input) return
      grid.hasFocus = false
      grid.leave()
    })
  }

  function oncopy(event: ClipboardEvent): void {
    if (grid.draft) return
    event.preventDefault()
    event.clipboardData?.setData('text/plain', grid.copy())
    if (event.type === 'cut') grid.clear()
  }

  function onpaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? ''
    if (grid.draft && !/[\t\r\n]/.test(text.trim())) return
    event.preventDefault()
    if (text) grid.paste(text)
  }
</script>

<input
  type="text"
  role="combobox"
  class:isOpen={grid.draft}
  style:left="{box?.left ?? 0}px"
  style:top="{box?.top ?? 0}px"
  style:height="{box?.height ?? 1}px"
  style:width="min(max({box?.width ?? 1}px, {(grid.draft?.text.length ?? 0) + 3}ch), 100vw - {(box?.left ?? 0) + 8}px)"
  aria-label="{grid.column.title} of {grid.row?.id ?? 'the word'}"
  aria-haspopup={hasList ? 'listbox' : 'grid'}
  aria-expanded="true"
  aria-controls={hasList ? 'cell-choices' : 'word-table'}
  aria-activedescendant={grid.active >= 0 ? `cell-choice-${grid.active}` : grid.row && !grid.draft ? cellId : undefined}
  aria-invalid={grid.draft !== null && grid.fault !== null}
  placeholder={grid.draft && grid.column.id === 'feats' ? 'Name=Value, or -Name' : undefined}
  autocomplete="off"
  spellcheck="false"
  dir="auto"
  bind:this={input}
  onkeydown={(event) => onTableKey(grid, event)}
  oncut={oncopy}
  {oninput}
  {onfocus}
  {onblur}
  {oncopy}
  {onpaste}
/>
{#if hasList && box}
  <ul
    id="cell-choices"
    role="listbox"
    aria-label="Completions"
    style:left="{Math.min(box.left, innerWidth - LIST_WIDTH)}px"
    style:top={opensUp ? undefined : `${box.bottom + 2}px`}
    style:bottom={opensUp ? `${innerHeight - box.top + 2}px` : undefined}
    style:max-width="{LIST_WIDTH}px"
    style:max-height="{LIST_HEIGHT - 8}px"
    onmousedown={(event) => event.preventDefault()}
  >
    {#each choices as choice, index (index)}
      <!-- svelte-ignore a11y_click_events_have_key_events -->
      <li
        id="cell-choice-{index}"
        role="option"
        aria-selected={index === grid.active}
        onclick={() => grid.commit(choice)}
        {@attach (item) => void (index === grid.active && item.scrollIntoView({ block: 'nearest' }))}
      >
        <bdi>{choice.title}</bdi>
        {#if choice.hint}<bdi class="muted">{choice.hint}</bdi>{/if}
      </li>
    {/each}
  </ul>
{/if}

<style>
  input[type='text'] {
    position: fixed;
    z-index: 5;
    padding: 0 6px;
    border: 0;
    border-radius: 0;
    font-size: 12px;
    opacity: 0;
    pointer-events: none;
  }
  input[type='text'].isOpen {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
    opacity: 1;
    pointer-events: auto;
  }
  input[type='text'][aria-invalid='true'] {
    outline-color: var(--danger);
  }
  input::placeholder {
    color: var(--muted);
  }
  ul {
    position: fixed;
    z-index: 5;
    min-width: 120px;
    padding: 4px;
    overflow-y: auto;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--raised);
    box-shadow: var(--shadow);
    font-size: 12px;
  }
  li {
    display: flex;
    gap: 16px;
    justify-content: space-between;
    padding: 3px 8px;
    border-radius: 4px;
    overflow-wrap: anywhere;
    cursor: pointer;
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected='true'] {
    background: var(--accent-soft);
  }
</style>
