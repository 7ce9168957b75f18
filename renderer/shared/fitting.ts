/**
 * Which of the things in a line fit whole into its room. Those of the highest rank give way first, and of one rank the
 * last. Once any has, the button of their menu needs room too.
 */
export function fitting(items: readonly { width: number; rank: number }[], room: number, menuWidth = 0): boolean[] {
  const fits = items.map(() => true)
  let needed = items.reduce((sum, { width }) => sum + width, 0)
  if (needed <= room) return fits
  for (const index of [...items.keys()].sort((a, b) => items[b].rank - items[a].rank || b - a)) {
    if (needed + menuWidth <= room) break
    fits[index] = false
    needed -= items[index].width
  }
  return fits
}
