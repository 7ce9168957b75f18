<script lang="ts">
  import { arcPath, FOOT_Y, layOutArcs, TAG_Y } from '../../../common/dependency/geometry'
  import { layOutLower } from '../../../common/dependency/lower-geometry'
  import { describeArc, ROOT } from '../../../common/dependency/tree'
  import { doubtLevel } from '../../shared/doubt'
  import { measureText } from '../../shared/drawing'
  import type { Point } from '../../shared/viewport.svelte'
  import type { ViewProps } from '../editor.svelte'
  import { describeLook } from '../part-drawing'
  import PartTarget from '../PartTarget.svelte'
  import TreeCanvas from '../TreeCanvas.svelte'
  import { arcElements, arcStylesheet, LABEL_HEIGHT, type DrawnWord } from './arc-drawing'
  import type { ArcEditor } from './editor.svelte'
  import LowerDrawing from './LowerDrawing.svelte'
  import { askLabel, askTag } from './questions'

  const { editor, viewport, link }: ViewProps<ArcEditor> = $props()
  /** A press becomes a drag once the pointer has moved this far. */
  const DRAG_SLACK = 8
  let canvas: TreeCanvas
  /**
   * An arc being dragged: from a word to its new dependent, or by its label to a new head. `from` is the index of the
   * word where the drag began. `over` is the word under the pointer, numbered from 1, or ROOT.
   */
  let drag = $state.raw<{ from: number; grabbed: 'word' | 'label'; origin: Point; over: number | null } | null>(null)

  const geometry = $derived(layOutArcs(editor.words, editor.shown, measureText))
  const lower = $derived(layOutLower(geometry, editor.annotation.words, editor.rows, measureText, editor.doubtedArcs))
  const words = $derived(
    editor.shown.map((word, index): DrawnWord => {
      const confidence = editor.scoresOf(index)?.upos
      const doubt = editor.annotation.accepted || link ? 0 : doubtLevel(confidence ?? 1)
      return {
        ...word,
        form: editor.words[index],
        arc: (link?.looks ?? editor.looksWithDifferences)[index],
        tag: { state: 'open', confidence, doubt, changed: false },
      }
    }),
  )

  /** The arc that letting go, or Enter, would make. */
  const pending = $derived.by(() => {
    if (!drag) return editor.proposed === null ? null : { index: editor.selected ?? 0, head: editor.proposed }
    if (drag.over === null || drag.over === drag.from + 1) return null
    return drag.grabbed === 'label' || drag.over === ROOT
      ? { index: drag.from, head: drag.over }
      : { index: drag.over - 1, head: drag.from + 1 }
  })

  /** The head that is being proposed, or else the selected word. */
  const pointInSight = $derived.by((): Point | undefined => {
    const column = geometry.columns[editor.proposed ? editor.proposed - 1 : (editor.selected ?? -1)]
    return column && { x: column.x, y: 0 }
  })

  const band = $derived.by(() => {
    const column = geometry.columns[editor.selected ?? -1]
    return column ? { left: column.x - column.width / 2, width: column.width, height: 26, radius: 5 } : null
  })

  function faultPoint(index: number): Point | undefined {
    const column = geometry.columns[index]
    return column && { x: column.x - column.width / 2 + 4, y: -13 }
  }

  function press(event: PointerEvent, index: number, grabbed: 'word' | 'label'): void {
    if (editor.proposed !== null && editor.selected !== null) return editor.attach(editor.selected, index + 1)
    drag = { from: index, grabbed, origin: canvas.grab(event), over: null }
    editor.select(index)
  }

  function move(event: PointerEvent): void {
    const { x, y } = canvas.pointOf(event)
    if (!drag || (drag.over === null && Math.hypot(x - drag.origin.x, y - drag.origin.y) < DRAG_SLACK)) return
    const distances = geometry.columns.map((column) => Math.abs(column.x - x))
    const nearest = distances.indexOf(Math.min(...distances))
    // Straight up from a word makes it the root. A label has to come down to the words before it counts.
    const isUp = drag.grabbed === 'word' && nearest === drag.from && y < FOOT_Y - 30
    drag = { ...drag, over: isUp ? ROOT : drag.grabbed === 'label' && y < FOOT_Y - 14 ? drag.from + 1 : nearest + 1 }
  }

  function release(): void {
    const arc = pending
    drag = null
    if (arc && editor.proposed === null) editor.attach(arc.index, arc.head)
  }

  function describe(index: number): string {
    const { head, deprel, form, arc } = words[index]
    return head === null
      ? `${index + 1} “${form}”, no head`
      : `${describeArc({ word: index + 1, head, deprel }, editor.words)}, ${describeLook(arc)}`
  }
</script>

<TreeCanvas
  bind:this={canvas}
  {editor}
  {viewport}
  {link}
  {pointInSight}
  {band}
  {faultPoint}
  selected={editor.selected}
  elements={arcElements(geometry, words, editor.selected)}
  stylesheet={arcStylesheet}
  extent={{ ...geometry, bottom: lower.bottom }}
  wordXs={geometry.columns.map(({ x }) => x)}
  fitKey="{geometry.arcs.length > 0} {lower.bottom}"
  sketch={() => ({
    path: geometry.arcs.map(arcPath).join(''),
    parts: geometry.arcs.map(({ index, labelX, y }) => ({ x: labelX, y, doubt: words[index].arc.doubt })),
  })}
>
  {#snippet parts()}
    {#each geometry.columns as { x, width }, index (index)}
      <PartTarget
        {index}
        {link}
        covers="word"
        box={{ x, top: -13, width, height: TAG_Y + 23 }}
        isSelected={index === editor.selected}
        item={{ description: describe(index), doubt: words[index].arc.doubt }}
        onpointerdown={(event) => press(event, index, 'word')}
        onpointermove={move}
        onpointerup={release}
        ondblclick={() => askTag(editor, index, 'upos')}
      />
    {/each}
    {#each geometry.arcs as { index, labelX, labelWidth, y } (index)}
      <PartTarget
        {index}
        {link}
        covers="label"
        box={{ x: labelX, top: y - LABEL_HEIGHT / 2, width: labelWidth, height: LABEL_HEIGHT }}
        isSelected={index === editor.selected}
        title={describe(index)}
        data-arc={index + 1}
        onpointerdown={(event) => press(event, index, 'label')}
        onpointermove={move}
        onpointerup={release}
        ondblclick={() => askLabel(editor, index)}
      />
    {/each}
  {/snippet}

  <LowerDrawing {editor} {lower} />

  {#snippet gesture()}
    {#if pending}
      {@const toX = geometry.columns[pending.index].x}
      <svg class="ghost" aria-hidden="true">
        <path
          d={arcPath({
            fromX: geometry.columns[pending.head - 1]?.x ?? toX,
            toX,
            y: pending.head === ROOT ? geometry.top : FOOT_Y - 50,
          })}
        />
      </svg>
    {/if}
  {/snippet}
</TreeCanvas>

<style>
  .ghost {
    position: absolute;
    overflow: visible;
    fill: none;
    pointer-events: none;
    stroke: var(--accent);
    stroke-width: 2.5;
  }
</style>
