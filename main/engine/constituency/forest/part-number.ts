import type { Part } from '../../../../common/constituency/tree'

const labels = new Map<string, number>()

/**
 * A number that identifies a part as `partKey` does, but is quicker to make. Labels are numbered as this thread meets
 * them, so the number must not be stored or sent to another. Positions must be under 512, as `LIMITS.sentenceWords`
 * ensures.
 */
export function partNumber({ label, start, end }: Part): number {
  let number = labels.get(label)
  if (number === undefined) labels.set(label, (number = labels.size))
  return (number * 512 + start) * 512 + end
}
