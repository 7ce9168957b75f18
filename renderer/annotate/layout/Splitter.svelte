<!-- The edge of a panel, which is dragged or moved with the arrow keys. A double click gives the panel its usual size. -->
<script lang="ts">
  import { startDrag } from '../../shared/drag'

  interface Props {
    /** The panel's name, and the side of it that this edge is on. */
    name: string
    side: 'left' | 'right' | 'top'
    size: number
    least: number
    most: number
    /** The size to show during a drag, or null when the drag is over. */
    ontry(size: number | null): void
    onset(size: number | null): void
  }
  const { name, side, size, least, most, ontry, onset }: Props = $props()
  const KEY_STEP = 16
  const sign = $derived(side === 'right' ? 1 : -1)
  const bounded = (wanted: number): number => Math.round(Math.min(Math.max(wanted, least), most))

  function onpointerdown(event: PointerEvent): void {
    const from = size
    const sizeAt = ({ x, y }: { x: number; y: number }): number =>
      bounded(from + sign * (side === 'top' ? y - event.clientY : x - event.clientX))
    startDrag(event, {
      move: (pointer) => ontry(sizeAt(pointer)),
      drop: (pointer) => (onset(sizeAt(pointer)), ontry(null)),
      cancel: () => ontry(null),
    })
  }

  function onkeydown(event: KeyboardEvent): void {
    const place = (side === 'top' ? ['ArrowUp', 'ArrowDown'] : ['ArrowLeft', 'ArrowRight']).indexOf(event.key)
    if (place < 0) return
    event.stopPropagation()
    onset(bounded(size + sign * (2 * place - 1) * KEY_STEP))
  }
</script>

<div
  class={side}
  role="slider"
  tabindex="0"
  aria-label="Size of the {name}"
  aria-orientation={side === 'top' ? 'vertical' : 'horizontal'}
  aria-valuenow={size}
  aria-valuemin={least}
  aria-valuemax={most}
  {onpointerdown}
  {onkeydown}
  onmousedown={(event) => event.preventDefault()}
  ondblclick={() => onset(null)}
></div>

<style>
  div {
    position: absolute;
    z-index: 4;
    outline: none;
    touch-action: none;
  }
  .left,
  .right {
    inset-block: 0;
    width: 7px;
    padding: 0 2px;
    cursor: col-resize;
  }
  .left {
    left: -3px;
  }
  .right {
    right: -4px;
  }
  .top {
    inset: -3px 0 auto;
    height: 7px;
    padding: 2px 0;
    cursor: row-resize;
  }
  div:is(:hover, :focus-visible) {
    background: var(--accent) content-box;
  }
</style>
