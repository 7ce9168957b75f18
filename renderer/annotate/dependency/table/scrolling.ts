/** The table's heading and its first two columns stay in place while the rest scrolls under them. */

function uncoveredPart(frame: HTMLElement, cell: HTMLElement): Record<'top' | 'bottom' | 'left' | 'right', number> {
  const { top, left } = frame.getBoundingClientRect()
  const corner = (frame.querySelector('th.form') as HTMLElement).getBoundingClientRect()
  return {
    top: corner.bottom,
    bottom: top + frame.clientHeight,
    left: cell.matches('.form') ? left : corner.right,
    right: left + frame.clientWidth,
  }
}

/** Scrolls as little as shows the cell, or its start if it is too large. */
export function reveal(frame: HTMLElement, cell: HTMLElement | undefined, sideways: boolean): void {
  if (!cell) return
  const [room, { top, bottom, left, right }] = [uncoveredPart(frame, cell), cell.getBoundingClientRect()]
  frame.scrollTop += Math.min(top - room.top, Math.max(0, bottom - room.bottom))
  if (!sideways) return
  if (cell.matches('.form')) frame.scrollLeft = 0
  else frame.scrollLeft += Math.min(left - room.left, Math.max(0, right - room.right))
}

/** Where the cell is in the window. One that has been scrolled out of sight is taken to be at the edge. */
export function visibleBox(frame: HTMLElement, cell: HTMLElement | undefined): DOMRect | null {
  if (!cell) return null
  const [room, own] = [uncoveredPart(frame, cell), cell.getBoundingClientRect()]
  const [width, height] = [Math.min(own.width, room.right - room.left), Math.min(own.height, room.bottom - room.top)]
  const left = Math.max(room.left, Math.min(own.left, room.right - width))
  return new DOMRect(left, Math.max(room.top, Math.min(own.top, room.bottom - height)), width, height)
}

/** On which sides of the rows the pointer is: -1, 0 or 1 for each direction. */
export function stepPastEdge(frame: HTMLElement, { clientX, clientY }: MouseEvent): { down: number; across: number } {
  const { top, bottom, left, right } = uncoveredPart(frame, frame.querySelector('th.form') as HTMLElement)
  return {
    down: Number(clientY > bottom) - Number(clientY < top),
    across: Number(clientX > right) - Number(clientX < left),
  }
}
