<script lang="ts">
  import { untrack } from 'svelte'
  import { arcPath, FOOT_Y, layOutArcs, TAG_Y } from '../../../common/dependency/geometry'
  import { layOutLower } from '../../../common/dependency/lower-geometry'
  import { describeArc, ROOT } from '../../../common/dependency/tree'
  import Canvas from '../../shared/Canvas.svelte'
  import { doubtLevel } from '../../shared/doubt'
  import { measureText } from '../../shared/drawing'
  import type { Viewport } from '../../shared/viewport.svelte'
  import type { ViewLink } from '../editor.svelte'
  import FaultMarks from '../FaultMarks.svelte'
  import { describeLook } from '../part-drawing'
  import { arcElements, arcStylesheet, LABEL_HEIGHT, type DrawnWord } from './arc-drawing'
  import type { ArcEditor } from './editor.svelte'
  import LowerDrawing from './LowerDrawing.svelte'
  import { askLabel, askTag } from './questions'

  const { editor, viewport, link }: { editor: ArcEditor; viewport: Viewport; link?: ViewLink } = $props()
  const DRAG_SLACK = 8
  const id = $derived(link?.id ?? 'word')
  const isLeader = $derived(link?.isLeader ?? true)
  let twin = $state<HTMLElement>()
  /** An arc being dragged: from a head to its new dependent, or by its label to a new head. */
  let drag = $state.raw<{ from: number; holds: 'head' | 'word'; origin: DOMPoint; over: number | null } | null>(null)

  const geometry = $derived(layOutArcs(editor.words, editor.shown, measureText))
  const lower = $derived(layOutLower(geometry, editor.shown, editor.rows, measureText))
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
    return drag.holds === 'word' || drag.over === ROOT
      ? { index: drag.from, head: drag.over }
      : { index: drag.over - 1, head: drag.from + 1 }
  })

  const framing = $derived(`${editor.session.sentence?.id} ${geometry.arcs.length > 0} ${lower.bottom}`)
  $effect(() => {
    const [drawn, key] = [{ ...geometry, bottom: lower.bottom }, `${framing} ${viewport.width} ${viewport.height}`]
    if (!isLeader) return
    untrack(() =>
      viewport.show(
        drawn,
        key,
        drawn.columns.map(({ x }) => x),
        editor.selected ?? 0,
        editor.previewed === null,
      ),
    )
  })
  $effect(() => {
    const column = geometry.columns[editor.proposed ? editor.proposed - 1 : (editor.selected ?? -1)]
    if (column) untrack(() => viewport.reveal(column.x, 0))
  })
  $effect(() => void (isLeader && twin?.focus()))

  function pointIn(event: PointerEvent): DOMPoint {
    const { left, top } = (twin as HTMLElement).getBoundingClientRect()
    return new DOMPoint((event.clientX - left) / viewport.zoom, (event.clientY - top) / viewport.zoom)
  }

  function press(event: PointerEvent & { currentTarget: HTMLElement }, index: number, holds: 'head' | 'word'): void {
    if (editor.proposed !== null && editor.selected !== null) return editor.attach(editor.selected, index + 1)
    event.currentTarget.setPointerCapture(event.pointerId)
    drag = { from: index, holds, origin: pointIn(event), over: null }
    editor.select(index)
  }

  function move(event: PointerEvent): void {
    const { x, y } = pointIn(event)
    if (!drag || (drag.over === null && Math.hypot(x - drag.origin.x, y - drag.origin.y) < DRAG_SLACK)) return
    const distances = geometry.columns.map((column) => Math.abs(column.x - x))
    const nearest = distances.indexOf(Math.min(...distances))
    // Straight up from a word makes it the root. A label has to come down to the words before it counts.
    const isUp = drag.holds === 'head' && nearest === drag.from && y < FOOT_Y - 30
    drag = { ...drag, over: isUp ? ROOT : drag.holds === 'word' && y < FOOT_Y - 14 ? drag.from + 1 : nearest + 1 }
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

  const keepFocus = (event: MouseEvent): void => (event.preventDefault(), twin?.focus())
</script>

<Canvas
  {viewport}
  hasOverview={isLeader}
  hasZoom={!link}
  elements={arcElements(geometry, words, editor.selected)}
  stylesheet={arcStylesheet}
  onblank={() => editor.select(null)}
>
  {#snippet under()}
    {#if editor.selected !== null && geometry.columns[editor.selected]}
      {@const { x, width } = geometry.columns[editor.selected]}
      <div class="band" style:left="{x - width / 2}px" style:width="{width}px"></div>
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
      aria-activedescendant={editor.selected === null ? undefined : `${id}-${editor.selected}`}
      data-revision={editor.session.sentence?.revision}
      data-scored={editor.session.posteriors !== null}
      bind:this={twin}
      onmousedown={keepFocus}
      onpointermove={move}
      onpointerup={release}
    >
      {#each geometry.columns as { x, width }, index (index)}
        <div
          id="{id}-{index}"
          class:hovered={index === link?.hovered}
          onpointerenter={() => link?.hover(index)}
          onpointerleave={() => link?.hover(null)}
          class="word"
          role="treeitem"
          tabindex="-1"
          aria-selected={index === editor.selected}
          aria-label={describe(index)}
          data-doubt={words[index].arc.doubt}
          style:left="{x - width / 2}px"
          style:width="{width}px"
          style:height="{TAG_Y + 23}px"
          onpointerdown={(event) => press(event, index, 'head')}
          ondblclick={() => askTag(editor, index, 'upos')}
        ></div>
      {/each}
      {#each geometry.arcs as { index, labelX, labelWidth, y } (index)}
        <div
          class="label"
          class:hovered={index === link?.hovered}
          onpointerenter={() => link?.hover(index)}
          onpointerleave={() => link?.hover(null)}
          class:selected={index === editor.selected}
          role="presentation"
          title={describe(index)}
          data-arc={index + 1}
          style:left="{labelX - labelWidth / 2}px"
          style:top="{y - LABEL_HEIGHT / 2}px"
          style:width="{labelWidth}px"
          style:height="{LABEL_HEIGHT}px"
          onpointerdown={(event) => press(event, index, 'word')}
          ondblclick={() => askLabel(editor, index)}
        ></div>
      {/each}
    </div>
    <LowerDrawing {editor} {lower} />
    <FaultMarks
      {editor}
      pointOf={(part) =>
        geometry.columns[part] && { x: geometry.columns[part].x - geometry.columns[part].width / 2 + 4, y: -13 }}
    />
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

  {#snippet overview()}
    <path class="sketch" d={geometry.arcs.map(arcPath).join('')} />
    {#each geometry.arcs as { index, labelX, y } (index)}
      {#if words[index].arc.doubt > 1}<circle
          class="mark"
          cx={labelX}
          cy={y}
          r={Math.max(10, geometry.width / 130)}
        />{/if}
    {/each}
  {/snippet}
</Canvas>

<style>
  .twin,
  .word,
  .label,
  .band,
  .ghost {
    position: absolute;
  }
  .twin:focus-visible {
    outline: none;
  }
  .word,
  .band {
    top: -13px;
    border-radius: 5px;
  }
  .word,
  .label {
    cursor: pointer;
  }
  .band {
    height: 26px;
    background: var(--accent-soft);
  }
  .label {
    border-radius: 5px;
    outline-offset: 1px;
  }
  .word:hover,
  .label:hover {
    outline: 1px solid var(--border);
  }
  .label.hovered {
    outline: 2px solid var(--accent);
  }
  .label.selected {
    outline: 2px solid var(--text);
  }
  .ghost {
    overflow: visible;
    fill: none;
    pointer-events: none;
    stroke: var(--accent);
    stroke-width: 2.5;
  }
</style>
