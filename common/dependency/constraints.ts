import { cycleThrough, describeArc, ROOT, type Arc } from './tree'

/** A ban with a label rules out that label on that arc, and leaves the arc itself open. */
export interface ArcConstraints {
  require: Arc[]
  forbid: Arc[]
}

export const NO_ARC_CONSTRAINTS: ArcConstraints = { require: [], forbid: [] }

export function bans(ban: Arc, arc: Arc): boolean {
  return ban.word === arc.word && ban.head === arc.head && (ban.deprel === undefined || ban.deprel === arc.deprel)
}

/** Says which constraints contradict each other, or gives null. */
export function findArcConflict({ require, forbid }: ArcConstraints, forms: readonly string[]): string | null {
  const name = (arc: Arc): string => describeArc(arc, forms)
  for (const { word, head } of [...require, ...forbid]) {
    if (word < 1 || word > forms.length || head > forms.length) {
      return `there is no arc from ${head} to ${word} in this sentence, which has ${forms.length} words`
    }
  }
  const pins = new Map<number, Arc>()
  const heads: number[] = []
  let root: Arc | undefined
  for (const arc of require) {
    const earlier = pins.get(arc.word)
    const both = (other: Arc): string => `pinned ${name(other)} and pinned ${name(arc)}`
    if (earlier && earlier.head !== arc.head) return `${both(earlier)} give one word two heads`
    if (earlier?.deprel && arc.deprel && earlier.deprel !== arc.deprel)
      return `${both(earlier)} give one arc two labels`
    if (arc.head === ROOT && root && root.word !== arc.word) return `${both(root)} make two roots`
    const ban = forbid.find((banned) => bans(banned, arc))
    if (ban) return `pinned ${name(arc)} contradicts banned ${name(ban)}`

    if (arc.head === ROOT) root = arc
    if (!earlier?.deprel) pins.set(arc.word, arc)
    heads[arc.word - 1] = arc.head
    const cycle = cycleThrough(heads, arc.word)?.map((word) => `pinned ${name(pins.get(word) as Arc)}`)
    if (cycle) return `${cycle.join(' and ')} ${cycle.length > 1 ? 'make' : 'makes'} a cycle`
  }
  return null
}
