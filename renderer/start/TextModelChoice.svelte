<script lang="ts">
  import { app } from '../shared/app.svelte'
  import { fileName } from '../shared/files'
  import { importModel, useModel } from '../shared/models'

  const USUAL = { 'english-constituency': 'English constituents', 'english-dependency': 'English dependencies' }
  const current = $derived(app.state?.textModel ?? '')
  const isOwn = $derived(!(current in USUAL))
</script>

<div role="group" aria-label="Model for new text">
  <span class="muted">New text gets</span>
  {#each Object.entries(USUAL) as [name, title] (name)}
    <button aria-pressed={current === name} onclick={() => useModel(name)}>{title}</button>
  {/each}
  <button class="clipped" aria-pressed={isOwn} onclick={() => importModel('use')}>
    {isOwn ? fileName(current) : 'Your own model…'}
  </button>
</div>

<style>
  div {
    display: flex;
    gap: 6px;
    align-items: center;
    white-space: nowrap;
  }
  span {
    margin-right: 4px;
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
</style>
