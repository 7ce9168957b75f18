<script lang="ts">
  import { app } from '../shared/app.svelte'
  import { importModel, modelTitle, useModel } from '../shared/models'

  const USUAL = {
    'english-neural-constituency': 'English constituents',
    'english-neural-dependency': 'English dependencies',
  }
  const current = $derived(app.state?.textModel ?? '')
  const isEmpty = $derived(current.startsWith('empty-'))
  const isOwn = $derived(!(current in USUAL) && !isEmpty)
</script>

<div role="group" aria-label="Model for new text">
  <span class="muted">New text gets</span>
  {#each Object.entries(USUAL) as [name, title] (name)}
    <button aria-pressed={current === name} onclick={() => useModel(name)}>{title}</button>
  {/each}
  <select
    aria-label="No model"
    class:isChosen={isEmpty}
    value={isEmpty ? current : ''}
    onchange={(event) => useModel(event.currentTarget.value)}
  >
    <option value="" disabled>No model…</option>
    <option value="empty-dependency">No model: dependencies</option>
    <option value="empty-constituency">No model: constituents</option>
  </select>
  <button class="clipped" aria-pressed={isOwn} onclick={() => importModel('use')}>
    {isOwn ? modelTitle(current) : 'Your own model…'}
  </button>
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
    align-items: center;
    white-space: nowrap;
  }
  span {
    margin-right: 4px;
  }
  .isChosen,
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
</style>
