<!--
  What the views of both kinds of tree share. A canvas cannot be focused or read aloud, so a DOM twin of the tree lies
  exactly over the drawing, and takes the mouse, the keyboard and screen readers.
-->
<script lang="ts">
  import type { ElementDefinition, StylesheetJson } from 'cytoscape'
  import { untrack, type Snippet } from 'svelte'
  import type { Extent } from '../../common/drawing'
  import Canvas from '../shared/Canvas.svelte'
  import type { Point, Viewport } from '../shared/viewport.svelte'
  import type { Editor, ViewLink } from './editor.svelte'
  import FaultMarks from './FaultMarks.svelte'
  import { treeItemId } from './part-drawing'

  /** All positions are in the drawing's coordinates. */
  interface Props {
    editor: Editor
    viewport: Viewport
    link: ViewLink | undefined
    elements: ElementDefinition[]
    stylesheet(): StylesheetJson
    extent: Extent
    wordXs: number[]
    /** The tree is fitted to the view again when this changes, as it is for another sentence or a resized view. */
    fitKey: string
    /** The view pans to keep this point in sight. */
    pointInSight: Point | undefined
    /** The selected part, if it is in the tree on screen. */
    selected: number | null
    /** The highlight behind the selected words. */
    band: { left: number; width: number; height: number; radius: number } | null
    faultPoint(part: number): Point | undefined
    /** The tree in miniature: its lines as an SVG path, and where each part is. */
    sketch(): { path: string; parts: (Point & { doubt: number })[] }
    /** The twin's content: a `PartTarget` or two for each part. */
    parts: Snippet
    /** Whatever else lies over the drawing, below the marks of faults. */
    children: Snippet
    /** What belongs to a drag lies above everything else. */
    gesture: Snippet
  }
  const {
    editor,
    viewport,
    link,
    elements,
    stylesheet,
    extent,
    wordXs,
    fitKey,
    pointInSight,
    selected,
    band,
    faultPoint,
    sketch,
    parts,
    children,
    gesture,
  }: Props = $props()

  const isLeader = $derived(link?.isLeader ?? true)
  const key = $derived(`${editor.session.sentence?.id} ${fitKey} ${viewport.width} ${viewport.height}`)
  let twin: HTMLElement

  $effect(() => {
    void [extent, key]
    if (!isLeader) return
    untrack(() => viewport.show(extent, key, wordXs, editor.firstSelectedWord ?? 0, editor.previewed === null))
  })
  $effect(() => {
    const point = pointInSight
    if (point) untrack(() => viewport.reveal(point.x, point.y))
  })
  $effect(() => void (isLeader && twin.focus()))

  /** Where the pointer is in the drawing. */
  export function pointOf(event: PointerEvent): Point {
    const { left, top } = twin.getBoundingClientRect()
    return { x: (event.clientX - left) / viewport.zoom, y: (event.clientY - top) / viewport.zoom }
  }

  /** Sends the rest of a drag to the event's element, wherever the pointer goes, and gives the pointer's position. */
  export function grab(event: PointerEvent): Point {
    ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
    return pointOf(event)
  }

  /** The focus stays on the tree as a whole, which names its selected item to screen readers. */
  function keepFocus(event: MouseEvent): void {
    event.preventDefault()
    twin.focus()
  }
</script>

<Canvas {viewport} {elements} {stylesheet} hasOverview={isLeader} hasZoom={!link} onblank={() => editor.select(null)}>
  {#snippet under()}
    {#if band}
      <div
        class="band"
        style:left="{band.left}px"
        style:width="{band.width}px"
        style:height="{band.height}px"
        style:border-radius="{band.radius}px"
      ></div>
    {/if}
  {/snippet}

  {#snippet over()}
    <div
      class="twin"
      role="tree"
      tabindex="0"
      aria-label="Tree of “{editor.session.sentence?.text}”"
      aria-busy={editor.session.isBusy}
      aria-activedescendant={selected === null ? undefined : treeItemId(link, selected)}
      data-revision={editor.session.sentence?.revision}
      data-scored={editor.session.posteriors !== null}
      bind:this={twin}
      onmousedown={keepFocus}
    >
      {@render parts()}
    </div>
    {@render children()}
    <FaultMarks {editor} pointOf={faultPoint} />
    {@render gesture()}
  {/snippet}

  {#snippet overview()}
    {@const miniature = sketch()}
    <path class="sketch" d={miniature.path} />
    {#each miniature.parts as { x, y, doubt }, index (index)}
      {#if doubt > 1}<circle class="mark" cx={x} cy={y} r={Math.max(10, extent.width / 130)} />{/if}
    {/each}
  {/snippet}
</Canvas>

<style>
  .twin,
  .band {
    position: absolute;
  }
  .twin:focus-visible {
    outline: none;
  }
  .band {
    top: -13px;
    background: var(--accent-soft);
  }
</style>
