<!-- The way back from a subtree that is zoomed into: every part above it, each a click away. -->
<script lang="ts">
  import type { Lens } from './lens.svelte'

  const { lens }: { lens: Lens } = $props()
  const steps = $derived([null, ...lens.trail])
</script>

<nav aria-label="Trail">
  {#each steps as part, index (index)}
    {#if index > 0}<span class="muted" aria-hidden="true">›</span>{/if}
    <button
      class="quiet"
      aria-current={index === steps.length - 1 ? 'location' : undefined}
      onmousedown={(event) => event.preventDefault()}
      onclick={() => lens.zoomInto(part)}
    >
      <bdi>{part === null ? 'Whole sentence' : lens.subject.name(part)}</bdi>
    </button>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    padding: 2px 6px;
    border-bottom: 1px solid var(--border);
    font-size: 12px;
  }
  button {
    padding: 1px 6px;
    color: var(--accent);
  }
  button[aria-current] {
    color: var(--text);
    font-weight: 600;
  }
</style>
