<script lang="ts">
  import type { Snippet } from 'svelte'
  import { app } from './app.svelte'

  interface Props {
    title: string
    width: number
    /**
     * For a sheet with one field, whose answer is an edit. Closing a modal dialog restyles the whole page, which holds up
     * the new tree, so this one keeps the keys and the mouse to itself without being one.
     */
    isLight?: boolean
    children: Snippet
  }
  const { title, width, isLight = false, children }: Props = $props()

  function open(dialog: HTMLDialogElement): () => void {
    const focused = document.activeElement as HTMLElement | null
    if (isLight) dialog.show()
    else dialog.showModal()
    return () => {
      dialog.close()
      focused?.focus()
    }
  }

  function dismiss(event: Event): void {
    event.preventDefault()
    app.sheet = null
  }

  function keepKey(event: KeyboardEvent): void {
    if (!isLight || event.isComposing) return
    if (event.key === 'Tab') event.preventDefault()
    if (event.key !== 'Escape') return
    event.stopPropagation()
    dismiss(event)
  }
</script>

{#if isLight}<span class="backdrop" role="presentation" onmousedown={dismiss}></span>{/if}
<dialog
  class:isLight
  aria-modal="true"
  tabindex="-1"
  onkeydown={keepKey}
  {@attach open}
  aria-label={title}
  style:width="{width}px"
  oncancel={dismiss}
  onmousedown={(event) => event.target === event.currentTarget && dismiss(event)}
>
  <div>
    <h2>{title}</h2>
    {@render children()}
  </div>
</dialog>

<style>
  dialog {
    max-height: calc(100vh - 80px);
    margin-top: 56px;
    padding: 0;
    border: 1px solid var(--border);
    border-radius: 10px;
    background: var(--raised);
    box-shadow: var(--shadow);
    color: inherit;
    outline: none;
  }
  .isLight,
  .backdrop {
    position: fixed;
    z-index: 20;
    inset: 0;
  }
  .backdrop,
  dialog::backdrop {
    background: rgb(0 0 0 / 0.1);
  }
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
    padding: 14px;
  }
  h2 {
    font-size: 13px;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
</style>
