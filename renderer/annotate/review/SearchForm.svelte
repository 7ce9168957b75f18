<script lang="ts">
  import { untrack } from 'svelte'
  import { REPLACED_FIELDS, type Replacement } from '../../../common/queue'
  import { counted } from '../../shared/app.svelte'
  import { rulesFor } from '../kinds'
  import type { Review } from './review.svelte'

  const { review }: { review: Review } = $props()
  const { trees } = untrack(() => review.session.project)
  const placeholder = `A word or label, or\n${rulesFor(trees).examplePattern}`
  const last = untrack(() => review.search)
  let pattern = $state(last?.pattern ?? '')
  let node = $state(last?.node ?? '')
  let field = $state<Replacement['field']>(last?.replacement?.field ?? REPLACED_FIELDS[trees][0])
  let value = $state(last?.replacement?.value ?? '')

  const isSearching = $derived(review.task?.tab === 'search')
  const search = $derived({
    pattern,
    node: node.trim() || undefined,
    replacement: value.trim() ? { field, value: value.trim() } : undefined,
  })
  const isPreviewed = $derived(
    search.replacement && !isSearching && !review.failure && JSON.stringify(search) === JSON.stringify(review.search),
  )

  /** Enter searches, and once the hits are there it goes to the first. */
  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    if (event.key === 'Escape') event.currentTarget.blur()
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return
    event.preventDefault()
    if (JSON.stringify(search) !== JSON.stringify(review.search) || review.count === 0) return void review.find(search)
    event.currentTarget.blur()
    review.go(0)
  }
</script>

<textarea id="pattern" aria-label="Pattern" rows="3" spellcheck="false" {placeholder} bind:value={pattern} {onkeydown}
></textarea>
<div class="row">
  <input
    class="name"
    type="text"
    aria-label="Name in the pattern"
    title="Which of the pattern’s names is meant; by default its first"
    placeholder="Name"
    bind:value={node}
    {onkeydown}
  />
  {#if REPLACED_FIELDS[trees].length > 1}
    <select aria-label="Field to replace" bind:value={field}>
      {#each REPLACED_FIELDS[trees] as name (name)}<option>{name}</option>{/each}
    </select>
  {/if}
  <input
    class="space"
    type="text"
    aria-label="Replacement"
    placeholder={field === 'feats' ? 'Name=Value' : 'Replace by'}
    bind:value
    {onkeydown}
  />
</div>
<div class="row">
  <p class="muted number space" role="status">
    {#if review.search && !review.failure}{counted(
        review.hits,
        review.search.replacement ? 'change' : 'hit',
      )}{isSearching ? ' so far' : ''}{/if}
  </p>
  {#if isSearching}
    <button onclick={() => review.stop()}>Stop</button>
  {:else if isPreviewed && review.hits > 0}
    <button class="primary" onclick={() => review.replace()}>Replace all</button>
  {:else}
    <button disabled={pattern.trim() === ''} onclick={() => review.find(search)}>
      {search.replacement ? 'Preview' : 'Search'}
    </button>
  {/if}
</div>

<style>
  textarea {
    padding: 4px 6px;
    font: 12px/1.4 var(--mono);
    resize: vertical;
  }
  .row input {
    width: 0;
    padding-inline: 6px;
  }
  .row .name {
    width: 50px;
  }
</style>
