<!-- An invisible box over one drawn part. It takes the mouse, and shows the hover and the selection as an outline. -->
<script lang="ts">
  import type { HTMLAttributes } from 'svelte/elements'
  import type { ViewLink } from './editor.svelte'
  import { itemAttributes, type TreeItem } from './part-drawing'

  interface Props extends HTMLAttributes<HTMLDivElement> {
    index: number
    /** What the box covers: a node, an arc's label, or a word with its tag. */
    covers: 'node' | 'label' | 'word'
    /** In the drawing's coordinates, with `x` at the centre. */
    box: { x: number; top: number; width: number; height: number }
    isSelected: boolean
    link: ViewLink | undefined
    /** Makes the box the part's item for screen readers. A part with several boxes gives it to only one. */
    item?: TreeItem
  }
  const { index, covers, box, isSelected, link, item, ...attributes }: Props = $props()

  const aria = $derived(item ? itemAttributes(link, index, isSelected, item) : { role: 'presentation' })
</script>

<div
  {...aria}
  {...attributes}
  class={covers}
  class:hovered={index === link?.hovered}
  class:selected={isSelected}
  style:left="{box.x - box.width / 2}px"
  style:top="{box.top}px"
  style:width="{box.width}px"
  style:height="{box.height}px"
  onpointerenter={() => link?.hover(index)}
  onpointerleave={() => link?.hover(null)}
></div>

<style>
  div {
    position: absolute;
    border-radius: 5px;
    cursor: pointer;
  }
  .node,
  .label {
    outline-offset: 1px;
  }
  div:hover {
    outline: 1px solid var(--border);
  }
  .node:hover {
    outline-color: var(--muted);
  }
  /* A word needs neither outline, because the band marks it and its arc's label is outlined. */
  .hovered:not(.word) {
    outline: 2px solid var(--accent);
  }
  .selected:not(.word) {
    outline: 2px solid var(--text);
  }
</style>
