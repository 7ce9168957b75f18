/** A hidden window gets no animation frames, so the wait ends after this long in any case. */
const LONGEST_WAIT_MS = 90

/** Runs the work once the next frame is on screen. Gives the function that calls it off. */
export function afterFrame(work: () => void): () => void {
  let isDue = true
  const run = (): void => {
    if (!isDue) return
    isDue = false
    work()
  }
  requestAnimationFrame(() => setTimeout(run))
  setTimeout(run, LONGEST_WAIT_MS)
  return () => void (isDue = false)
}
