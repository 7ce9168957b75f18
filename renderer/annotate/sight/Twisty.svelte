<!-- The triangle at the start of a row, which folds and unfolds its subtree. The keyboard has Space for that. -->
<script lang="ts">
  import type { Lens } from './lens.svelte'

  const { lens, part }: { lens: Lens; part: number | null } = $props()
  const canFold = $derived(part !== null && part !== lens.sight.root && Boolean(lens.hierarchy.anchors[part]))
  const isFolded = $derived(lens.sight.folded.has(part ?? -1))
</script>

{#if part !== null && canFold}
  <span
    class="twisty"
    class:isFolded
    role="presentation"
    title={isFolded ? 'Unfold' : 'Fold'}
    onpointerdown={(event) => event.stopPropagation()}
    ondblclick={(event) => event.stopPropagation()}
    onclick={() => lens.toggleFold(part)}
  ></span>
{:else}<span></span>{/if}

<style>
  span {
    display: inline-grid;
    flex: none;
    place-items: center;
    width: 16px;
    height: 22px;
  }
  .twisty {
    cursor: pointer;
  }
  .twisty::before {
    width: 8px;
    height: 6px;
    background: var(--branch);
    content: '';
    clip-path: polygon(0 0, 100% 0, 50% 100%);
  }
  .twisty:hover::before,
  .isFolded::before {
    background: var(--text);
  }
  .isFolded::before {
    rotate: -90deg;
  }
  :global([dir='rtl']) .isFolded::before {
    rotate: 90deg;
  }
</style>
