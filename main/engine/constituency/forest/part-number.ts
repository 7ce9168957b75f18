import type { Part } from '../../../../common/constituency/tree'

const labels = new Map<string, number>()

/** As `partKey`, for the inner loops. It is for this thread alone, and for sentences that can be parsed. */
export function partNumber({ label, start, end }: Part): number {
  let number = labels.get(label)
  if (number === undefined) labels.set(label, (number = labels.size))
  return (number * 512 + start) * 512 + end
}
