import { LIMITS } from '../limits'
import { crosses, describePart, preorder, samePart, sameSpan, type Part } from './tree'

/** What a person has said about a sentence's tree. */
export interface Constraints {
  /**
   * The tree's preorder list starts with exactly these nodes. This is eq. 2 of Sánchez-Sáez et al. on interactive
   * parsing: a node's ancestors and all that ends before it are just the nodes that precede it in preorder.
   */
  prefix: Part[]
  require: Part[]
  forbid: Part[]
  /** Whether the required parts over one span are listed from the top down, each a node of its own. */
  stacked?: boolean
}

export const NO_CONSTRAINTS: Constraints = { prefix: [], require: [], forbid: [] }

export function isUnconstrained({ prefix, require, forbid }: Constraints): boolean {
  return prefix.length + require.length + forbid.length === 0
}

/** Says why no tree at all can satisfy the constraints, naming both sides, or gives null. */
export function findConflict(constraints: Constraints, words: readonly string[]): string | null {
  const { prefix, require, forbid } = constraints
  const name = (part: Part): string => describePart(part, words)

  for (const part of [...prefix, ...require, ...forbid]) {
    if (part.start < 0 || part.end > words.length || part.start >= part.end) {
      return `${part.label} ${part.start}–${part.end} is no span of this sentence, which has ${words.length} words`
    }
    if (part.isTag && part.end - part.start > 1) return `the tag ${name(part)} covers more than one word`
  }
  for (let index = 1; index < prefix.length; index++) {
    const [before, after] = [prefix[index - 1], prefix[index]]
    if (sameSpan(before, after) ? before.isTag : preorder(before, after) > 0) {
      return `validated ${name(after)} cannot follow validated ${name(before)} in preorder`
    }
  }

  const demanded = [...prefix, ...require]
  const role = (index: number): string => `${index < prefix.length ? 'validated' : 'pinned'} ${name(demanded[index])}`
  for (const [index, part] of demanded.entries()) {
    for (let earlier = 0; earlier < index; earlier++) {
      const other = demanded[earlier]
      if (crosses(other, part)) return `${role(earlier)} crosses ${role(index)}`
      if (other.isTag && part.isTag && sameSpan(other, part) && other.label !== part.label) {
        return `${role(earlier)} and ${role(index)} give one word two tags`
      }
    }
    // Over one word, a pin of either kind is still met by the kind that is not banned.
    const hasOneKind = part.isTag !== undefined || part.end - part.start > 1
    const ban = forbid.find((banned) => samePart(banned, part) && (hasOneKind || banned.isTag === undefined))
    if (ban) return `${role(index)} contradicts banned ${name(ban)}`
  }

  const last = prefix.at(-1)
  for (const part of require) {
    const isSettled = last && (sameSpan(part, last) ? last.isTag : preorder(part, last) < 0)
    if (isSettled && !prefix.some((validated) => samePart(validated, part))) {
      return `pinned ${name(part)} would be a new node in what is validated up to ${name(last)}`
    }
    if (require.filter((other) => sameSpan(other, part)).length > LIMITS.pinsPerSpan) {
      return `${name(part)} is one of more than ${LIMITS.pinsPerSpan} pins on one span, which is the limit`
    }
  }
  return null
}
