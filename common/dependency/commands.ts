/** What an annotator can do to a dependency tree. Each command leaves a tree a tree, whether or not a reparse follows. */
import type { Outcome } from '../annotation-state'
import { UserError } from '../errors'
import { arcConstraintsOf, type DependencyAnnotation, type WordAnnotation } from './annotation'
import { bans, findArcConflict } from './constraints'
import { cycleThrough, ROOT, treeFault, type Arc, type TagField } from './tree'

/** `word` counts from 1. */
export type ArcCommand =
  | { type: 'attach'; word: number; head: number; deprel?: string }
  | { type: 'label'; word: number; deprel: string }
  | { type: 'tag'; word: number; field: TagField; value: string }
  | { type: 'pin'; word: number; pinned: boolean }
  | { type: 'ban'; word: number }
  | { type: 'unban'; arc: Arc }
  /** Pins or bans an arc of the tree. Without a label, it says nothing about the label. */
  | { type: 'answer'; arc: Arc; isRight: boolean }
  | { type: 'validate'; count: number }
  | { type: 'pick'; arcs: { head: number; deprel: string }[] }
  | { type: 'accept'; accepted: boolean }
  | { type: 'reparse' }
  | { type: 'release' }

type Annotation = DependencyAnnotation

/** Universal Dependencies' label for an arc of which nothing more is known. */
const UNSPECIFIED = 'dep'

/** Throws a `UserError` that says why, if the command does not apply. */
export function runArcCommand(before: Annotation, command: ArcCommand, forms: string[]): Outcome<Annotation> {
  if (command.type === 'accept') {
    const fault = command.accepted && treeFault(before.words.map(({ head }) => head))
    if (fault) throw new UserError(`This is not a tree yet: ${fault}.`)
    return { annotation: { ...before, accepted: command.accepted, held: true }, invitesReparse: false }
  }
  const outcome = change({ ...before, accepted: false }, command)
  return { ...outcome, annotation: reconcileConstraints(outcome.annotation, forms) }
}

export function validateWords(annotation: Annotation, count: number, forms: string[]): Annotation {
  return runArcCommand(annotation, { type: 'validate', count }, forms).annotation
}

/** Drops the bans that a pinned or validated arc overrules, and refuses pins that contradict each other. */
function reconcileConstraints(annotation: Annotation, forms: string[]): Annotation {
  const { require } = arcConstraintsOf(annotation)
  const forbid = annotation.banned.filter((ban) => !require.some((arc) => bans(ban, arc)))
  const conflict = findArcConflict({ require, forbid }, forms)
  if (conflict) throw new UserError(`${conflict}.`)
  return { ...annotation, banned: forbid }
}

function change(before: Annotation, command: Exclude<ArcCommand, { type: 'accept' }>): Outcome<Annotation> {
  const constrained = (annotation: Annotation): Outcome<Annotation> => ({ annotation, invitesReparse: true })
  const corrected = (annotation: Annotation, word: number): Outcome<Annotation> => ({
    ...constrained(annotation),
    corrected: word - 1,
  })
  switch (command.type) {
    case 'attach': {
      const { word, head, deprel } = command
      const attached = attach(before, word, head)
      return corrected(deprel === undefined ? attached : withWord(attached, word, { deprel, pinned: 'arc' }), word)
    }
    case 'label':
      headOf(before, command.word)
      return corrected(withWord(before, command.word, { deprel: command.deprel, pinned: 'arc' }), command.word)
    case 'tag': {
      const predicted = wordAt(before, command.word).predicted?.filter((field) => field !== command.field)
      return constrained(withWord(before, command.word, { [command.field]: command.value, predicted }))
    }
    case 'pin':
      headOf(before, command.word)
      return {
        ...constrained(withWord(before, command.word, { pinned: command.pinned ? 'arc' : undefined })),
        isConfirmation: command.pinned,
      }
    case 'ban':
      return constrained(ban(before, { word: command.word, head: headOf(before, command.word) }))
    case 'answer': {
      const { arc, isRight } = command
      const { deprel, pinned } = wordAt(before, arc.word)
      if (!bans(arc, { word: arc.word, head: headOf(before, arc.word), deprel }))
        throw new UserError('That arc is no longer in the tree.')
      if (!isRight) return constrained(ban(before, arc))
      const confirmed = withWord(before, arc.word, { pinned: arc.deprel === undefined ? (pinned ?? 'head') : 'arc' })
      return { ...constrained(confirmed), isConfirmation: true }
    }
    case 'unban':
      return constrained({ ...before, banned: before.banned.filter((ban) => !bans(ban, command.arc)) })
    case 'validate':
      for (let word = 1; word <= command.count; word++) headOf(before, word)
      return {
        ...constrained({ ...before, validated: command.count }),
        isConfirmation: command.count >= before.validated,
      }
    case 'pick':
      return { annotation: pick(before, command.arcs), invitesReparse: false }
    case 'reparse':
      return constrained({ ...before, held: false })
    case 'release':
      return constrained({
        ...before,
        words: before.words.map((word) => ({ ...word, pinned: undefined })),
        validated: 0,
        banned: [],
      })
  }
}

function wordAt({ words }: Annotation, word: number): WordAnnotation {
  if (!words[word - 1]) throw new UserError(`The sentence has no word ${word}.`)
  return words[word - 1]
}

function headOf(annotation: Annotation, word: number): number {
  const { head } = wordAt(annotation, word)
  if (head === null) throw new UserError(`Word ${word} has no head yet.`)
  return head
}

function withWord(annotation: Annotation, word: number, changes: Partial<WordAnnotation>): Annotation {
  const next = { ...wordAt(annotation, word), ...changes }
  return { ...annotation, words: annotation.words.map((old, index) => (index === word - 1 ? next : old)) }
}

/** A ban on a label leaves a fixed head fixed. A ban on a head takes the place of any on its labels. */
function ban(before: Annotation, arc: Arc): Annotation {
  const opened = endValidationBefore(before, arc.word)
  const pinned = arc.deprel !== undefined && wordAt(opened, arc.word).pinned ? 'head' : undefined
  return { ...withWord(opened, arc.word, { pinned }), banned: [...before.banned.filter((old) => !bans(arc, old)), arc] }
}

/** What was validated from that word on stays fixed, as pins. */
function endValidationBefore(annotation: Annotation, word: number): Annotation {
  const words = annotation.words.map((old, index): WordAnnotation =>
    index >= word - 1 && index < annotation.validated ? { ...old, pinned: 'arc', predicted: undefined } : old,
  )
  return { ...annotation, words, validated: Math.min(annotation.validated, word - 1) }
}

/**
 * Pins the new head and leaves the label open. A word is free if it is neither pinned nor validated. A free old root
 * moves under a new one. If the new arc closes a cycle, a free word on the cycle takes this word's old head. If there
 * is no free word to move, the pins conflict and the command is refused afterwards.
 */
function attach(before: Annotation, word: number, head: number): Annotation {
  const old = wordAt(before, word)
  if (head !== ROOT) wordAt(before, head)
  if (head === word) throw new UserError('A word cannot be its own head.')
  if (head === old.head) return withWord(before, word, { pinned: old.pinned ?? 'head' })
  const isFree = (other: number): boolean =>
    other !== word && other > before.validated && !before.words[other - 1].pinned
  const rootLabel = before.words.find((other) => other.head === ROOT)?.deprel ?? 'root'
  const deprel = head === ROOT ? rootLabel : old.head === ROOT || old.head === null ? UNSPECIFIED : old.deprel
  let after = withWord(endValidationBefore(before, word), word, { head, deprel, pinned: 'head' })

  if (head === ROOT) {
    before.words.forEach((other, index) => {
      if (other.head === ROOT && isFree(index + 1))
        after = withWord(after, index + 1, { head: word, deprel: UNSPECIFIED })
    })
  }
  const freed = cycleThrough(
    after.words.map((other) => other.head),
    word,
  )?.find(isFree)
  return freed ? withWord(after, freed, { head: old.head, deprel: old.deprel }) : after
}

/** The arcs that differ are pinned, so that the choice lasts. */
function pick(before: Annotation, arcs: { head: number; deprel: string }[]): Annotation {
  const isTree =
    arcs.length === before.words.length &&
    arcs.every(({ head }) => head <= arcs.length) &&
    !treeFault(arcs.map(({ head }) => head))
  if (!isTree) throw new UserError('That is not a tree over this sentence.')
  const words = before.words.map((old, index): WordAnnotation =>
    arcs[index].head === old.head ? old : { ...old, ...arcs[index], pinned: 'head' },
  )
  return { ...before, words }
}
