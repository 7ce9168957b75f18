<script lang="ts">
  import { app } from '../../shared/app.svelte'
  import { chooseModel, modelTitle, useModel } from '../../shared/models'
  import { fitLine } from '../fit-line'
  import LearningSheet from './LearningSheet.svelte'
  import type { Review } from './review.svelte'

  const { review }: { review: Review } = $props()
  const { session } = $derived(review)
  const { offer, progress, files, hasCheckers } = $derived(session.learning)
  const line = $derived(fitLine(session.learning, modelTitle(session.project.model)))
  const isUntaught = $derived(files.length > 0 && files.every(({ teaches }) => !teaches))

  function suspectsFirst(): void {
    review.order = 'errors'
    void review.sort(true)
  }
</script>

{#if line}
  <section aria-label="Model">
    <p class="muted">{line} <button class="link" onclick={chooseModel}>Change</button></p>
    {#if progress}
      <progress aria-label="Learning" title={progress.step} value={progress.share}></progress>
      <p class="muted">
        {progress.step.startsWith('Learning') ? progress.step : `Learning: ${progress.step.toLowerCase()}`}…
      </p>
    {/if}
    {#if offer}<button title={offer} onclick={() => useModel(offer)}>Use a model that fits</button>{/if}
    {#if isUntaught}
      <button onclick={() => app.show(LearningSheet, { session })}>Learn from the imported trees…</button>
    {:else if hasCheckers && review.order === 'document'}
      <button onclick={suspectsFirst}>Likely slips first</button>
    {/if}
  </section>
{/if}

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding-top: 6px;
    border-top: 1px solid var(--border);
  }
  section > button {
    justify-content: center;
    white-space: normal;
  }
  progress {
    width: 100%;
  }
  .link,
  .link:hover {
    display: inline;
    height: auto;
    min-height: 0;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent);
    text-decoration: underline;
  }
</style>
