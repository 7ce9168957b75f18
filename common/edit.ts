import { UserError } from './errors'

/**
 * An edit is a list of steps on a record of JSON values. Each step holds what it takes out as well as what it puts
 * in, so it inverts without the document, and it is refused by a document that it was not made for.
 */
export type Step =
  | { field: string; before: unknown; after: unknown }
  | { field: string; at: number; removed: unknown[]; inserted: unknown[] }

export type Edit = Step[]

/** Equality of JSON values, in which the order of keys and keys set to undefined don't count. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false
  if (Array.isArray(a) || Array.isArray(b))
    return (
      Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, at) => sameValue(item, b[at]))
    )
  const [left, right] = [a, b] as Record<string, unknown>[]
  for (const key in left) if (!sameValue(left[key], right[key])) return false
  for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false
  return true
}

export function editBetween<Doc extends object>(before: Doc, after: Doc): Edit {
  return Object.keys({ ...after, ...before }).flatMap((field): Step[] => {
    const [previous, next]: unknown[] = [before, after].map((doc) => doc[field as keyof Doc])
    if (sameValue(previous, next)) return []
    if (Array.isArray(previous) && Array.isArray(next)) return [spliceBetween(field, previous, next)]
    return [{ field, before: previous, after: next }]
  })
}

function spliceBetween(field: string, before: unknown[], after: unknown[]): Step {
  const shorter = Math.min(before.length, after.length)
  let at = 0
  while (at < shorter && sameValue(before[at], after[at])) at++
  let tail = 0
  while (at + tail < shorter && sameValue(before.at(-1 - tail), after.at(-1 - tail))) tail++
  return { field, at, removed: before.slice(at, before.length - tail), inserted: after.slice(at, after.length - tail) }
}

export function applyEdit<Doc extends object>(doc: Doc, edit: Edit): Doc {
  return edit.reduce((current, step) => ({ ...current, [step.field]: applyStep(current, step) }), doc)
}

function applyStep(doc: object, step: Step): unknown {
  const value = (doc as Record<string, unknown>)[step.field]
  if ('at' in step) {
    const end = step.at + step.removed.length
    if (Array.isArray(value) && end <= value.length && sameValue(value.slice(step.at, end), step.removed)) {
      return [...value.slice(0, step.at), ...step.inserted, ...value.slice(end)]
    }
  } else if (sameValue(value, step.before)) {
    return step.after
  }
  throw new UserError('This edit was made for another state of the sentence.')
}

export function invertEdit(edit: Edit): Edit {
  return edit
    .map((step) =>
      'at' in step
        ? { ...step, removed: step.inserted, inserted: step.removed }
        : { ...step, before: step.after, after: step.before },
    )
    .reverse()
}
