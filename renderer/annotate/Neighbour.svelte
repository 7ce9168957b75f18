<script lang="ts">
  import type { ProjectSession } from './project-session.svelte'

  /** The sentence before or after the open one in its document, whatever order the queue has. */
  const { session, step }: { session: ProjectSession; step: 1 | -1 } = $props()
  const position = $derived((session.sentence?.position ?? -2) + step)
  const exists = $derived(position >= 0 && position < session.size)
  const boundary = $derived(session.headings.findLast((heading) => heading.position === position + Number(step < 0)))
  const row = $derived(exists && !boundary ? session.rows.get(position) : undefined)

  $effect(() => {
    void session.bulkChanges
    if (exists) session.loadRows([position])
  })
</script>

<div class="neighbour">
  {#if row}
    <button
      class="quiet row"
      title={row.text}
      aria-label="{step < 0 ? 'Before' : 'After'}: {row.text}"
      onmousedown={(event) => event.preventDefault()}
      onclick={() => session.open(position)}
    >
      <span class="minor">{step < 0 ? 'Before' : 'After'}</span>
      <span class="clipped" dir="auto">{row.text.slice(0, 500)}</span>
    </button>
  {:else if session.sentence && (boundary || !exists)}
    <p class="clipped" title={boundary?.name}>
      {step < 0
        ? `Start of ${boundary?.name || 'the document'}`
        : exists
          ? 'End of the document'
          : 'End of the project'}
    </p>
  {/if}
</div>

<style>
  .neighbour {
    height: 24px;
    min-width: 0;
    color: var(--muted);
    font-size: 12px;
  }
  button,
  p {
    width: 100%;
    height: 100%;
    padding: 0 12px;
    border: 0;
    border-radius: 0;
    line-height: 24px;
  }
  p {
    font-style: italic;
  }
  .minor {
    flex: none;
  }
</style>
