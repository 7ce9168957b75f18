import type { PartState } from '../annotation-state'
import { bans, type ArcConstraints } from './constraints'
import { BLANK, TAG_FIELDS, tagsOf, type Arc, type Attachment, type TagField, type Tags } from './tree'

export interface WordAnnotation extends Tags, Attachment {
  /** A pin holds the head alone, or the whole arc with its label. */
  pinned?: 'head' | 'arc'
  /** The fields that are the tagger's to choose. The others came with the file or from the user. */
  predicted?: TagField[]
}

/** Everything about a sentence that an edit of its tree can change. Its forms, comments, MISC and DEPS are not in here. */
export interface DependencyAnnotation {
  words: WordAnnotation[]
  /** How many words, from the first, have their tags and arcs validated. */
  validated: number
  banned: Arc[]
  /** Imported and accepted trees are held: the parser changes them only when asked to. */
  held: boolean
  accepted: boolean
  /** The tree was accepted in bulk, without anyone looking at it. */
  unseen?: true
}

export type DependencyPrediction = (Tags & Attachment)[]

/** Where a word has a UPOS, a blank FEATS or XPOS says "none". Where it has not, blanks are for the tagger to fill. */
export function openFields(tags: Tags): TagField[] {
  return tags.upos === BLANK ? TAG_FIELDS.filter((field) => tags[field] === BLANK) : []
}

export function newDependencyAnnotation(given: readonly (Tags & Attachment)[]): DependencyAnnotation {
  const words = given.map((word) => {
    const predicted = openFields(word)
    return { ...tagsOf(word), head: word.head, deprel: word.deprel, ...(predicted.length > 0 && { predicted }) }
  })
  return { words, validated: 0, banned: [], held: given.some(({ head }) => head !== null), accepted: false }
}

export function fixedTags(tags: Tags, open: readonly TagField[] = []): Partial<Tags> {
  return Object.fromEntries(TAG_FIELDS.filter((field) => !open.includes(field)).map((field) => [field, tags[field]]))
}

export function fixedTagsOf({ words, validated }: DependencyAnnotation): Partial<Tags>[] {
  return words.map((word, index) => fixedTags(word, index < validated ? [] : word.predicted))
}

export function arcStateOf({ words, validated, banned }: DependencyAnnotation, index: number): PartState {
  const { head, deprel, pinned } = words[index]
  if (index < validated) return 'validated'
  if (pinned) return 'pinned'
  return head !== null && banned.some((ban) => bans(ban, { word: index + 1, head, deprel })) ? 'banned' : 'open'
}

export function arcConstraintsOf({ words, validated, banned }: DependencyAnnotation): ArcConstraints {
  const require = words.flatMap(({ head, deprel, pinned }, index): Arc[] => {
    const holds = index < validated ? 'arc' : pinned
    if (!holds || head === null) return []
    return [holds === 'arc' && deprel !== BLANK ? { word: index + 1, head, deprel } : { word: index + 1, head }]
  })
  return { require, forbid: banned }
}

/** The prediction has honoured all that is fixed, so it only has to be laid over the words. */
export function withArcPrediction(
  annotation: DependencyAnnotation,
  prediction: DependencyPrediction,
): DependencyAnnotation {
  return { ...annotation, words: annotation.words.map((word, index) => ({ ...word, ...prediction[index] })) }
}
