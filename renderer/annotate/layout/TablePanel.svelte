<!-- The table's place under the tree. A short sentence's table takes less than the height that the user has set. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import { innerHeight } from 'svelte/reactivity/window'
  import { app } from '../../shared/app.svelte'
  import Splitter from './Splitter.svelte'

  const { children }: { children: Snippet } = $props()
  const HEIGHT = { least: 80, usualShare: 0.26, largestShare: 0.55 }

  let tried = $state<number | null>(null)
  let shown = $state(0)
  const room = $derived(innerHeight.current ?? 0)
  const most = $derived(Math.round(room * HEIGHT.largestShare))
  const height = $derived(Math.round(Math.min(tried ?? app.settings.tableHeight ?? room * HEIGHT.usualShare, most)))
</script>

<div style:--table-height="{height}px" bind:offsetHeight={shown}>
  {@render children()}
  <Splitter
    name="table"
    side="top"
    size={shown}
    least={HEIGHT.least}
    {most}
    ontry={(size) => (tried = size)}
    onset={(tableHeight) => app.change({ tableHeight })}
  />
</div>

<style>
  div {
    position: relative;
    min-width: 0;
  }
</style>
