<script lang="ts">
  import { untrack } from 'svelte'
  import { branchPath, layOutTree, type Box } from '../../../common/constituency/geometry'
  import { HeadFinder, headWords } from '../../../common/constituency/heads'
  import { quoteSpan, type Span } from '../../../common/constituency/tree'
  import { BOX_HEIGHT } from '../../../common/drawing'
  import { app } from '../../shared/app.svelte'
  import Canvas from '../../shared/Canvas.svelte'
  import { measureText } from '../../shared/drawing'
  import type { Viewport } from '../../shared/viewport.svelte'
  import type { ViewLink } from '../editor.svelte'
  import FaultMarks from '../FaultMarks.svelte'
  import { describeLook } from '../part-drawing'
  import type { TreeEditor } from './editor.svelte'
  import { askLabel, askTag } from './questions'
  import { treeElements, treeStylesheet } from './tree-drawing'

  const { editor, viewport, link }: { editor: TreeEditor; viewport: Viewport; link?: ViewLink } = $props()
  const SIDES = ['start', 'end'] as const
  const id = $derived(link?.id ?? 'node')
  const isLeader = $derived(link?.isLeader ?? true)
  let twin = $state<HTMLElement>()

  const showEmpties = $derived(app.state?.settings.showEmpties)
  const finder = $derived(app.state?.settings.showHeads ? new HeadFinder(app.state.headRules) : null)
  const heads = $derived(finder ? headWords(finder, editor.shown.nodes, editor.words.length) : undefined)
  const geometry = $derived(layOutTree(editor.shown, editor.words, measureText, showEmpties, heads))
  const looks = $derived(link?.looks ?? editor.looksWithDifferences)
  const selected = $derived(editor.shown === editor.annotation ? editor.selected : null)
  const span = $derived(editor.shown === editor.annotation ? editor.span : null)

  /** The x of a span's edge. */
  function edgeX(side: keyof Span, at: number): number {
    const column = geometry.columns[side === 'start' ? at : at - 1]
    return (side === 'start') === geometry.rightToLeft ? column.right : column.left
  }

  const framing = $derived(`${editor.session.sentence?.id} ${editor.nodes.length > 0}`)
  $effect(() => {
    const [drawn, key] = [geometry, `${framing} ${viewport.width} ${viewport.height}`]
    if (!isLeader) return
    untrack(() =>
      viewport.show(
        drawn,
        key,
        drawn.columns.map(({ left }) => left),
        editor.span?.start ?? 0,
        editor.previewed === null,
      ),
    )
  })
  $effect(() => {
    const { edge, range } = editor
    const box = selected === null ? undefined : geometry.nodes[selected]
    const freeSide = range && range.start < range.anchor.start ? 'start' : 'end'
    const point = edge
      ? { x: edgeX(edge.side, edge.at), y: 0 }
      : range
        ? { x: edgeX(freeSide, range[freeSide]), y: 0 }
        : box
    if (point) untrack(() => viewport.reveal(point.x, point.y))
  })
  $effect(() => void (isLeader && twin?.focus()))

  function depthOf(box: Box): number {
    return box.parent ? depthOf(box.parent) + 1 : 1
  }

  function describe(box: Box): string {
    return `${box.text} “${quoteSpan(editor.shown.nodes[box.index], editor.words)}”, ${describeLook(looks[box.index])}`
  }

  function pressNode(event: PointerEvent, index: number): void {
    if (editor.previewed !== null) editor.select(null)
    else if (event.shiftKey) editor.extendTo(editor.nodes[index])
    else editor.select(index)
  }

  function pressWord(event: PointerEvent, word: number): void {
    if (editor.edge) {
      editor.moveEdge(editor.edge.side, editor.edge.side === 'start' ? word : word + 1)
      editor.setEdge()
    } else if (event.shiftKey) editor.extendTo({ start: word, end: word + 1 })
    else editor.selectWord(word)
  }

  function dragEdge(event: PointerEvent & { currentTarget: HTMLElement }, side: keyof Span): void {
    if (event.buttons !== 1 || !twin) return
    event.currentTarget.setPointerCapture(event.pointerId)
    const x = (event.clientX - twin.getBoundingClientRect().left) / viewport.zoom
    const places = editor.words.map((_, word) => (side === 'start' ? word : word + 1))
    editor.moveEdge(
      side,
      places.reduce((best, at) => (Math.abs(edgeX(side, at) - x) < Math.abs(edgeX(side, best) - x) ? at : best)),
    )
  }
</script>

<Canvas
  {viewport}
  hasOverview={isLeader}
  hasZoom={!link}
  elements={treeElements(geometry, looks)}
  stylesheet={treeStylesheet}
  onblank={() => editor.select(null)}
>
  {#snippet under()}
    {#if span}
      {@const [left, right] = SIDES.map((side) => edgeX(side, span[side])).sort((a, b) => a - b)}
      <div class="band" style:left="{left}px" style:width="{right - left}px"></div>
    {/if}
  {/snippet}

  {#snippet over()}
    <!-- The canvas's twin: it lies exactly over the drawing, for the mouse, the keyboard and screen readers. -->
    <div
      class="twin"
      role="tree"
      tabindex="0"
      aria-label="Tree of “{editor.session.sentence?.text}”"
      aria-busy={editor.session.isBusy}
      aria-activedescendant={selected === null ? undefined : `${id}-${selected}`}
      data-revision={editor.session.sentence?.revision}
      data-scored={editor.session.posteriors !== null}
      bind:this={twin}
    >
      {#each geometry.nodes as box, index (box.id)}
        <div
          id="{id}-{index}"
          class:hovered={index === link?.hovered}
          onpointerenter={() => link?.hover(index)}
          onpointerleave={() => link?.hover(null)}
          class="node"
          role="treeitem"
          tabindex="-1"
          aria-level={depthOf(box)}
          aria-selected={index === selected}
          aria-label={describe(box)}
          title={describe(box)}
          data-doubt={looks[index].doubt}
          style:left="{box.x - box.width / 2}px"
          style:top="{box.y - BOX_HEIGHT / 2}px"
          style:width="{box.width}px"
          onmousedown={(event) => (event.preventDefault(), twin?.focus())}
          onpointerdown={(event) => pressNode(event, index)}
          ondblclick={() => editor.node && askLabel(editor, index)}
        ></div>
      {/each}
    </div>
    {#each geometry.columns as { left, right }, word (word)}
      <div
        class="word"
        role="presentation"
        data-word={word}
        style:left="{left}px"
        style:width="{right - left}px"
        onpointerdown={(event) => pressWord(event, word)}
        onpointerenter={(event) =>
          event.buttons === 1 && editor.span && !editor.edge && editor.extendTo({ start: word, end: word + 1 })}
        ondblclick={() => askTag(editor, word)}
      ></div>
    {/each}
    <FaultMarks
      {editor}
      pointOf={(part) =>
        geometry.nodes[part] && {
          x: geometry.nodes[part].x - geometry.nodes[part].width / 2,
          y: geometry.nodes[part].y - 10,
        }}
    />
    {#if span && editor.node && !editor.node.isTag}
      {#each SIDES as side (side)}
        <div
          class="handle"
          class:moving={editor.edge?.side === side}
          role="presentation"
          title="Drag to move this edge"
          data-edge={side}
          style:left="{edgeX(side, span[side])}px"
          onpointerdown={(event) => dragEdge(event, side)}
          onpointermove={(event) => dragEdge(event, side)}
          onpointerup={() => editor.setEdge()}
        ></div>
      {/each}
    {/if}
  {/snippet}

  {#snippet overview()}
    <path class="sketch" d={geometry.boxes.map(branchPath).join('')} />
    {#each geometry.nodes as { id, x, y }, index (id)}
      {#if looks[index].doubt > 1}<circle class="mark" cx={x} cy={y} r={Math.max(10, geometry.width / 130)} />{/if}
    {/each}
  {/snippet}
</Canvas>

<style>
  .twin,
  .node,
  .word,
  .band,
  .handle {
    position: absolute;
  }
  .twin:focus-visible {
    outline: none;
  }
  .node {
    height: 20px;
    border-radius: 5px;
    cursor: pointer;
    outline-offset: 1px;
  }
  .node:hover {
    outline: 1px solid var(--muted);
  }
  .node.hovered {
    outline: 2px solid var(--accent);
  }
  .node[aria-selected='true'] {
    outline: 2px solid var(--text);
  }
  .word,
  .band,
  .handle {
    top: -13px;
    height: 28px;
  }
  .word {
    cursor: text;
  }
  .band {
    border-radius: 4px;
    background: var(--accent-soft);
  }
  .handle {
    width: 14px;
    margin-left: -7px;
    padding: 0 5px;
    background: var(--accent) content-box;
    cursor: ew-resize;
  }
  .handle:hover,
  .moving {
    padding: 0 4px;
    scale: 1 1.4;
  }
</style>
