<script lang="ts">
  import ActionButton from './ActionButton.svelte'
  import type { Viewport } from './viewport.svelte'

  const { viewport }: { viewport: Viewport } = $props()
</script>

{#each ['+', '−', 'Fit'] as label, index (label)}
  <ActionButton action={viewport.actions[index]} {label} look="quiet" />
{/each}
