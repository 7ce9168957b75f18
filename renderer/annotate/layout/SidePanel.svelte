<!-- A panel beside the tree. Collapsing only hides it, so that nothing typed into it is lost. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import { innerWidth } from 'svelte/reactivity/window'
  import { app } from '../../shared/app.svelte'
  import Splitter from './Splitter.svelte'

  const { name, children }: { name: 'sidebar' | 'inspector'; children: Snippet } = $props()
  /** In pixels, and the share of the window that the usual width is within these bounds. */
  const WIDTHS = { sidebar: { least: 220, usual: 300, share: 0.18 }, inspector: { least: 250, usual: 320, share: 0.2 } }
  const LARGEST_SHARE = 0.34

  let tried = $state<number | null>(null)
  const { least, usual, share } = $derived(WIDTHS[name])
  const { isOpen, size } = $derived(app.settings[name])
  const room = $derived(innerWidth.current ?? 0)
  const most = $derived(Math.max(least, Math.round(room * LARGEST_SHARE)))
  const width = $derived(Math.round(Math.max(least, Math.min(tried ?? size ?? Math.min(room * share, usual), most))))
</script>

<div class="panel" hidden={!isOpen} style:width="{width}px" style:grid-area={name}>
  {@render children()}
  <div class="edge" role="region" aria-label="Edge of the {name}">
    <Splitter
      {name}
      {least}
      {most}
      side={name === 'sidebar' ? 'right' : 'left'}
      size={width}
      ontry={(size) => (tried = size)}
      onset={(size) => app.change({ [name]: { isOpen, size } })}
    />
  </div>
</div>

<style>
  .edge {
    position: absolute;
    inset: 0;
    pointer-events: none;
  }
  .edge > :global(*) {
    pointer-events: auto;
  }
  .panel:not([hidden]) {
    position: relative;
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  }
</style>
