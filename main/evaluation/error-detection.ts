/**
 * Average precision in finding the errors when parts are ranked from least to most sure (Mejer and Crammer 2012).
 * Tied parts are spread evenly, as a random order would on average, so nothing that knows the answer ranks them.
 */
export function averagePrecision(confidences: readonly number[], isWrong: readonly boolean[]): number {
  const order = [...confidences.keys()].sort((a, b) => confidences[a] - confidences[b])
  let [found, sum] = [0, 0]
  for (let from = 0, to = 0; from < order.length; from = to) {
    let errors = 0
    for (; to < order.length && confidences[order[to]] === confidences[order[from]]; to++)
      errors += Number(isWrong[order[to]])
    const size = to - from
    for (let place = 0; errors > 0 && place < size; place++) {
      const earlierInTie = size > 1 ? (place * (errors - 1)) / (size - 1) : 0
      sum += ((errors / size) * (found + earlierInTie + 1)) / (from + place + 1)
    }
    found += errors
  }
  return found === 0 ? 0 : sum / found
}
