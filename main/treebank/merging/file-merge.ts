/**
 * A three-way merge of one file. The project's sentences are known by their rows. Only those that the file has changed are
 * ever read, so the time goes with the file's changes and not with the project's size.
 */
import type { Conflict } from '../../../common/merging'
import { documentIdOf } from '../formats/names'
import type { Dialect } from './dialect'
import { matchSentences } from './matching'
import { mergeOrder } from './order'
import { differencesIn, mergeSentence } from './sentence-merge'
import { isRecutByBoth, isSplitByThem, lineOf, stretchAround, type Lines, type Stretch } from './stretches'
import { wholeTextOf, type Version } from './version'

export interface MergeInput {
  /** The file as the project last read or wrote it. */
  base: (Version & { row: number })[]
  ours: {
    /** The rows that the project has for this file now. */
    order: readonly number[]
    /** Null for a row that has been removed. One that was moved to another file is still there. */
    sentence(row: number): Version | null
    conflicts: ReadonlyMap<number, Conflict>
    /** The rows with a note that the file does not have. */
    noted: ReadonlySet<number>
  }
  /** One with a conflict has come from between git's markers. */
  theirs: (Version & { conflict?: Conflict })[]
}

/** What becomes of a sentence that the merge touches. */
export interface Outcome {
  /** A new sentence has a negative row: -1 for their first, and so on. */
  row: number
  /** The indices of its versions. */
  base: number | null
  theirs: number | null
  /** Null if the sentence goes, or stays gone. */
  text: string | null
  conflict: Conflict | null
}

export interface FileMerge {
  /** The row of each of their sentences. */
  rows: number[]
  outcomes: Outcome[]
  /** The file's rows after the merge. */
  order: number[]
  moved: number
  /** For these the base stays as it was, while the file holds their sentences. Both are given by their indices. */
  stretches: { key: string; base: number[]; theirs: number[] }[]
}

/** Two sentences that both sides have added are one, if they match and have one id or follow the same sentence. */
function pairAdded({ base, ours, theirs }: MergeInput, rows: number[]): void {
  const [inBase, inOurs, inTheirs] = [new Set(base.map(({ row }) => row)), new Set(ours.order), new Set(rows)]
  const addedTo = (order: readonly number[]): { at: number; anchor: number }[] => {
    let anchor = 0
    return order.flatMap((row, at) => {
      if (inOurs.has(row) && inTheirs.has(row)) anchor = row
      return inBase.has(row) ? [] : [{ at, anchor }]
    })
  }
  const [ourPlaces, theirPlaces] = [addedTo(ours.order), addedTo(rows)]
  if (ourPlaces.length === 0 || theirPlaces.length === 0) return
  const our = ourPlaces.map(({ at }) => ours.sentence(ours.order[at]) as Version)
  const their = theirPlaces.map(({ at }) => theirs[at])
  matchSentences(our, their).forEach((partner, index) => {
    if (partner < 0) return
    const [a, b] = [our[partner].identity(), their[index].identity()]
    const isAtOnePlace = ourPlaces[partner].anchor === theirPlaces[index].anchor
    if (a.name === b.name && a.words.join('') === b.words.join('') && (a.name !== null || isAtOnePlace))
      rows[theirPlaces[index].at] = ours.order[ourPlaces[partner].at]
  })
}

/** `open` is a conflict from an earlier merge, whose base is still the last text that both sides had. */
function whereTheyHaveIt(
  dialect: Dialect,
  [old, our, their]: [Version | null, Version | null, Version],
  open: Conflict | null,
  wasMoved: boolean,
): Pick<Outcome, 'text' | 'conflict'> {
  const base = open && (open.theirs !== undefined || open.removedBy) ? open.base : (old?.text ?? null)
  if (!our || open?.removedBy === 'ours') {
    if (!our && !wasMoved && base !== null && differencesIn(dialect, their.text, base).length === 0)
      return { text: null, conflict: null }
    return { text: their.text, conflict: { base, removedBy: 'ours' } }
  }
  const merge = mergeSentence(dialect, base, our.text, their.text)
  const rest = {
    ...(merge.clashes.length > 0 && { theirs: their.text }),
    ...(open?.ourPlace !== undefined && { ourPlace: open.ourPlace }),
  }
  return { text: merge.text(), conflict: Object.keys(rest).length > 0 ? { base, ...rest } : null }
}

/** A conflict that is worked out anew from the file at each merge, as it may have been settled there. */
const isRenewed = (conflict: Conflict | undefined): boolean => Boolean(conflict?.isMarked || conflict?.stretch)

/** Makes one conflict of all the sentences that were split or joined along with one in conflict, or one that both sides have recut. */
function gatherStretches(
  lines: Lines<number>,
  theirs: MergeInput['theirs'],
  rows: number[],
  outcomes: Map<number, Outcome>,
): FileMerge['stretches'] {
  const indices = (stretch: Stretch<number>, side: 'base' | 'theirs'): number[] =>
    stretch[side].map((row) => lines[side].places.get(row) as number)
  const isSuspect = (row: number): boolean => {
    const { theirs: text, removedBy, isMarked } = outcomes.get(row)?.conflict ?? {}
    if (!isMarked && (text !== undefined || removedBy !== undefined)) return true
    // A sentence of theirs without an outcome is as the base has it.
    return (outcomes.has(row) || !lines.theirs.places.has(row)) && isRecutByBoth(lines, row)
  }

  const [stretches, taken] = [[] as FileMerge['stretches'], new Set<number>()]
  for (const row of lines.base.order.filter(isSuspect)) {
    const stretch = taken.has(row) ? null : stretchAround(lines, row)
    const all = stretch ? [...stretch.base, ...stretch.ours, ...stretch.theirs] : []
    const their = stretch ? indices(stretch, 'theirs') : []
    if (!stretch || all.some((own) => taken.has(own)) || their.some((at) => theirs[at].conflict)) continue
    for (const own of all) {
      taken.add(own)
      outcomes.delete(own)
    }
    const texts = stretch.ours.map((own) => lines.ours.version(own).text)
    const isAgreed = texts.length === their.length && their.every((index, at) => theirs[index].text === texts[at])
    const key = `row ${row}`
    const conflict = isAgreed ? null : { base: null, stretch: { key, theirs: their.map((at) => theirs[at].source) } }
    stretch.ours.forEach((own, at) =>
      outcomes.set(own, { row: own, base: null, theirs: null, text: texts[at], conflict }),
    )
    if (isAgreed) their.forEach((index, at) => (rows[index] = stretch.ours[at]))
    else stretches.push({ key, base: indices(stretch, 'base'), theirs: their })
  }
  return stretches
}

export function mergeFile(dialect: Dialect, input: MergeInput): FileMerge {
  const { base, ours, theirs } = input
  const matches = matchSentences(base, theirs)
  const rows = matches.map((match, index) => (match < 0 ? -1 - index : base[match].row))
  pairAdded(input, rows)
  const baseOrder = base.map(({ row }) => row)
  const lines: Lines<number> = {
    base: lineOf(baseOrder, (row) => base[lines.base.places.get(row) as number]),
    ours: lineOf(ours.order, (row) => ours.sentence(row) as Version),
    theirs: lineOf([...rows], (row) => theirs[lines.theirs.places.get(row) as number]),
  }
  const startsNewDocument = (row: number): boolean => {
    const index = lines.theirs.places.get(row) ?? -1
    return index >= 0 && documentIdOf(theirs[index].text) !== null && documentIdOf(base[matches[index]].text) === null
  }
  const { order, contested, movedByUs, movedByThem } = mergeOrder(baseOrder, ours.order, rows, {
    isTied: startsNewDocument,
    isSplit: (row) => isSplitByThem(lines, row),
  })
  const inOurs = new Set(ours.order)
  const openAt = (row: number): Conflict | null => {
    const conflict = ours.conflicts.get(row)
    return conflict && !isRenewed(conflict) ? conflict : null
  }

  const outcomes: Outcome[] = []
  theirs.forEach((their, index) => {
    const [row, match] = [rows[index], matches[index]]
    const place = { row, base: match < 0 ? null : match, theirs: index }
    if (row < 0) return void outcomes.push({ ...place, text: their.text, conflict: their.conflict ?? null })
    const old = match < 0 ? null : base[match]
    const isAsBefore = old !== null && wholeTextOf(old.source) === wholeTextOf(their.source)
    const isPlaceInDoubt = contested.has(row) || (movedByThem.has(row) && !inOurs.has(row))
    if (isAsBefore && !isPlaceInDoubt && !their.conflict && !isRenewed(ours.conflicts.get(row))) return

    const our = ours.sentence(row)
    let { text, conflict } = whereTheyHaveIt(dialect, [old, our, their], openAt(row), movedByThem.has(row))
    if (their.conflict) {
      text ??= their.text
      // With a third version in the project, nothing but the user's choice can be trusted.
      if (conflict?.theirs !== undefined) conflict = { ...conflict, ...their.conflict, base: null }
      else conflict = their.conflict
    }
    if (contested.has(row)) conflict = { base: old?.text ?? null, ...conflict, ourPlace: contested.get(row) ?? 0 }
    outcomes.push({ ...place, text, conflict })
  })

  const inTheirs = new Set(rows)
  base.forEach((old, index) => {
    const { row } = old
    const our = inTheirs.has(row) ? null : ours.sentence(row)
    if (!our) return
    const open = openAt(row)
    const original = open?.theirs !== undefined ? open.base : old.text
    const isEdited = original === null || ours.noted.has(row) || differencesIn(dialect, our.text, original).length > 0
    const isKept =
      open?.removedBy !== 'ours' && (isEdited || movedByUs.has(row) || !inOurs.has(row) || open?.ourPlace !== undefined)
    const conflict = { base: original, removedBy: 'theirs' } as const
    outcomes.push({
      row,
      base: index,
      theirs: null,
      text: isKept ? our.text : null,
      conflict: isKept ? conflict : null,
    })
  })

  const byRow = new Map(outcomes.map((outcome) => [outcome.row, outcome]))
  for (const [row, conflict] of ours.conflicts)
    if (isRenewed(conflict) && !byRow.has(row))
      byRow.set(row, { row, base: null, theirs: null, text: ours.sentence(row)?.text ?? null, conflict: null })
  const stretches = gatherStretches(lines, theirs, rows, byRow)

  const fates = new Map([...byRow].map(([row, { text }]) => [row, text !== null]))
  const isHere = (row: number): boolean =>
    inOurs.has(row) ? fates.get(row) !== false : fates.get(row) === true && (row < 0 || ours.sentence(row) === null)
  return {
    rows,
    outcomes: [...byRow.values()],
    stretches,
    order: order.filter(isHere),
    moved: [...movedByThem].filter((row) => inOurs.has(row)).length,
  }
}
