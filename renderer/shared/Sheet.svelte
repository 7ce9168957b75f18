<script lang="ts">
  import type { Snippet } from 'svelte'
  import { app } from './app.svelte'

  const { title, width, children }: { title: string; width: number; children: Snippet } = $props()

  function open(dialog: HTMLDialogElement): () => void {
    const focused = document.activeElement as HTMLElement | null
    dialog.showModal()
    return () => {
      dialog.close()
      focused?.focus()
    }
  }

  function dismiss(event: Event): void {
    event.preventDefault()
    app.sheet = null
  }
</script>

<dialog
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
