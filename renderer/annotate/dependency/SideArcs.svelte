<!-- The arcs beside a column of words. Each runs from its head's row, along a lane, to its dependent's label. -->
<script lang="ts">
  import type { PartLook } from '../editor.svelte'
  import { classesOf } from '../part-drawing'

  interface Link {
    /** Rows count from 0, which is the root's. */
    from: number
    to: number
  }
  interface Props {
    arcs: (Link & { level: number; look: PartLook; isSelected: boolean })[]
    /** The arc that a gesture is about to make. */
    pending: Link | null
    rowHeight: number
    rows: number
  }
  const { arcs, pending, rowHeight, rows }: Props = $props()

  const LANE = 11
  const STEM = 6
  const levels = $derived(Math.max(1, ...arcs.map(({ level }) => level)))
  const width = $derived(STEM + (levels + 1) * LANE)

  function pathOf({ from, to }: Link, level: number): string {
    const way = Math.sign(to - from)
    // An arc leaves its head a little off the middle, where the arrow to the head itself comes in.
    const [start, end] = [(from + 0.5) * rowHeight + 5 * way, (to + 0.5) * rowHeight]
    const lane = width - STEM - level * LANE
    return `M${width} ${start}H${lane + 5}q-5 0 -5 ${5 * way}V${end - 5 * way}q0 ${5 * way} 5 ${5 * way}H${width}m-6 -3l6 3l-6 3`
  }
</script>

<svg {width} height={rows * rowHeight} aria-hidden="true">
  {#each arcs.toSorted((a, b) => Number(a.isSelected) - Number(b.isSelected) || a.look.doubt - b.look.doubt) as arc (arc.to)}
    <path class={classesOf(arc.look)} class:isSelected={arc.isSelected} d={pathOf(arc, arc.level)} />
  {/each}
  {#if pending}<path class="ghost" d={pathOf(pending, levels + 0.7)} />{/if}
</svg>

<style>
  svg {
    flex: none;
    overflow: visible;
    fill: none;
    stroke: var(--branch);
  }
  :global([dir='rtl']) svg {
    scale: -1 1;
  }
  .doubt-2,
  .doubt-3 {
    stroke: var(--doubt-3);
  }
  .pinned,
  .validated {
    stroke: var(--accent);
  }
  .changed {
    stroke: var(--changed);
    stroke-dasharray: 5 3;
    stroke-width: 1.5;
  }
  .isSelected {
    stroke: var(--text);
    stroke-width: 1.8;
  }
  .ghost {
    stroke: var(--accent);
    stroke-width: 2.5;
  }
</style>
