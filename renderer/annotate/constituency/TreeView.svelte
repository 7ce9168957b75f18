<script lang="ts">
  import { branchPath, layOutTree, type Box } from '../../../common/constituency/geometry'
  import { HeadFinder, headWords } from '../../../common/constituency/heads'
  import { quoteSpan, type Span } from '../../../common/constituency/tree'
  import { BOX_HEIGHT } from '../../../common/drawing'
  import { app } from '../../shared/app.svelte'
  import { measureText } from '../../shared/drawing'
  import type { Point } from '../../shared/viewport.svelte'
  import type { ViewProps } from '../editor.svelte'
  import { describeLook } from '../part-drawing'
  import PartTarget from '../PartTarget.svelte'
  import TreeCanvas from '../TreeCanvas.svelte'
  import type { TreeEditor } from './editor.svelte'
  import { askLabel, askTag } from './questions'
  import { treeElements, treeStylesheet } from './tree-drawing'

  const { editor, viewport, link }: ViewProps<TreeEditor> = $props()
  const SIDES = ['start', 'end'] as const
  let canvas: TreeCanvas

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

  /** The edge that is being moved, or the growing end of the selected words, or else the selected node. */
  const pointInSight = $derived.by((): Point | undefined => {
    const { edge, range } = editor
    if (edge) return { x: edgeX(edge.side, edge.at), y: 0 }
    if (!range) return selected === null ? undefined : geometry.nodes[selected]
    const freeSide = range.start < range.anchor.start ? 'start' : 'end'
    return { x: edgeX(freeSide, range[freeSide]), y: 0 }
  })

  const band = $derived.by(() => {
    if (!span) return null
    const [left, right] = SIDES.map((side) => edgeX(side, span[side])).sort((a, b) => a - b)
    return { left, width: right - left, height: 28, radius: 4 }
  })

  function faultPoint(index: number): Point | undefined {
    const box = geometry.nodes[index]
    return box && { x: box.x - box.width / 2, y: box.y - BOX_HEIGHT / 2 }
  }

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

  function dragEdge(event: PointerEvent, side: keyof Span): void {
    if (event.buttons !== 1) return
    const { x } = canvas.grab(event)
    const places = editor.words.map((_, word) => (side === 'start' ? word : word + 1))
    editor.moveEdge(
      side,
      places.reduce((best, at) => (Math.abs(edgeX(side, at) - x) < Math.abs(edgeX(side, best) - x) ? at : best)),
    )
  }
</script>

<TreeCanvas
  bind:this={canvas}
  {editor}
  {viewport}
  {link}
  {selected}
  {pointInSight}
  {band}
  {faultPoint}
  elements={treeElements(geometry, looks)}
  stylesheet={treeStylesheet}
  extent={geometry}
  wordXs={geometry.columns.map(({ left }) => left)}
  fitKey={String(editor.nodes.length > 0)}
  sketch={() => ({
    path: geometry.boxes.map(branchPath).join(''),
    parts: geometry.nodes.map(({ x, y }, index) => ({ x, y, doubt: looks[index].doubt })),
  })}
>
  {#snippet parts()}
    {#each geometry.nodes as box, index (box.id)}
      {@const description = describe(box)}
      <PartTarget
        {index}
        {link}
        covers="node"
        box={{ x: box.x, top: box.y - BOX_HEIGHT / 2, width: box.width, height: BOX_HEIGHT }}
        isSelected={index === selected}
        item={{ description, doubt: looks[index].doubt }}
        aria-level={depthOf(box)}
        title={description}
        onpointerdown={(event) => pressNode(event, index)}
        ondblclick={() => editor.node && askLabel(editor, index)}
      />
    {/each}
  {/snippet}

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

  {#snippet gesture()}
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
</TreeCanvas>

<style>
  .word,
  .handle {
    position: absolute;
    top: -13px;
    height: 28px;
  }
  .word {
    cursor: text;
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
