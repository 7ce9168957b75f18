/** How the inspector names phrases, and the changes from one tree to another. */
import { quoteSpan, spanKey, type Constituent, type Span } from '../../../common/constituency/tree'
import { isolated } from '../../shared/bidi'
import type { Change } from '../offer-summaries'

const QUOTED_WORDS = 4

/** A long phrase is abridged. If that could stand for another span too, the quotation says which words it means. */
export function quoted(span: Span, words: readonly string[]): string {
  const [text, width] = [quoteSpan(span, words, QUOTED_WORDS), span.end - span.start]
  const isSame = (start: number, end: number): boolean =>
    (start !== span.start || end !== span.end) && quoteSpan({ start, end }, words, QUOTED_WORDS) === text
  const isAmbiguous = words.some(
    (first, start) =>
      first === words[span.start] && words.some((last, at) => last === words[span.end - 1] && isSame(start, at + 1)),
  )
  const place = width === 1 ? span.end : `${span.start + 1}–${span.end}`
  return `“${isolated(text)}”${isAmbiguous ? ` (${place})` : ''}`
}

/** The phrases over one span from the top down, or a word's tag, in the two trees. */
interface Stack extends Span {
  isTag: boolean
  before: string[]
  after: string[]
}

function changedStacks(before: readonly Constituent[], after: readonly Constituent[]): Stack[] {
  const stacks = new Map<string, Stack>()
  for (const [side, nodes] of [['after', after] as const, ['before', before] as const]) {
    for (const { label, start, end, isTag } of nodes) {
      const key = `${spanKey({ start, end })} ${isTag}`
      const stack = stacks.get(key) ?? { start, end, isTag, before: [], after: [] }
      stacks.set(key, stack)
      stack[side].push(label)
    }
  }
  return [...stacks.values()].filter((stack) => nameOf(stack.before) !== nameOf(stack.after))
}

const nameOf = (labels: string[]): string => labels.map((label) => label || '( )').join(' over ')
const placeOf = (stack: Stack, words: readonly string[]): string => `${stack.isTag ? 'on ' : ''}${quoted(stack, words)}`

/** Names only the phrase that comes or goes, where that says it all. */
function restacking({ before, after }: Stack): string {
  const placeOfExtra = (longer: string[], shorter: string[]): number =>
    longer.findIndex((_, at) => nameOf(longer.toSpliced(at, 1)) === nameOf(shorter))
  const [gone, added] = [placeOfExtra(before, after), placeOfExtra(after, before)]
  const isPlain = new Set(before).size === before.length
  if (isPlain && gone >= 0) return `No ${nameOf([before[gone]])}`
  if (isPlain && added >= 0 && added < before.length) return `New ${nameOf(after.slice(added, added + 2))}`
  if (isPlain && added >= 0) return `New ${nameOf([after[added]])} under ${nameOf([after[added - 1]])}`
  return `${nameOf(before)} → ${nameOf(after)}`
}

function resizing(old: Stack, next: Stack, words: readonly string[]): Change {
  const [a, b] = old.start === next.start ? [old.end, next.end] : [old.start, next.start]
  const moved = { start: Math.min(a, b), end: Math.max(a, b) }
  const verb = next.end - next.start > old.end - old.start ? 'gains' : 'loses'
  return { label: nameOf(old.before), text: `${quoted(old, words)} ${verb} ${quoted(moved, words)}` }
}

/** Phrases come before tags. Different trees give different sets of changes. */
export function nodeChanges(
  before: readonly Constituent[],
  after: readonly Constituent[],
  words: readonly string[],
): Change[] {
  const stacks = changedStacks(before, after).sort((a, b) => Number(a.isTag) - Number(b.isTag))
  const gone = new Set(stacks.filter((stack) => stack.after.length === 0))
  const changes = stacks
    .filter((stack) => !gone.has(stack))
    .map((stack): Change => {
      const [text, name] = [placeOf(stack, words), nameOf(stack.after)]
      if (stack.before.length > 0) return { label: restacking(stack), text }
      const sharesEdge = ({ start, end }: Span): boolean => (start === stack.start) !== (end === stack.end)
      const old = [...gone].find((other) => !other.isTag && nameOf(other.before) === name && sharesEdge(other))
      if (!old || stack.isTag) return { label: `New ${name}`, text }
      gone.delete(old)
      return resizing(old, stack, words)
    })
  return [...changes, ...[...gone].map((old) => ({ label: `No ${nameOf(old.before)}`, text: placeOf(old, words) }))]
}
