/**
 * Collins's (1999) head-driven model. A phrase generates its head child, then its modifiers outwards on either side
 * until STOP. A modifier is generated as a label, then a head tag, then a head word. As in Charniak (2000), these
 * choices also depend on the phrase above and on the modifiers before. Outcomes and contexts are all hashes, whose
 * probabilities interpolation.ts estimates.
 */
import type { Phrase } from '../../../../common/constituency/heads'
import { memoised } from '../../../../common/memo'
import { hashText, pair } from '../../fitting/hashing'
import type { Reading } from '../latent/profiles'
import type { Symbols } from '../latent/skeleton'
import { lexiconForm } from '../pcfg/word-classes'
import type { Conditionals } from './interpolation'

/** A child as its parent sees it. */
export interface Headed {
  label: number
  /** The head word's place and tag. */
  head: number
  tag: string
}

interface Subtree extends Headed {
  /** The label over it, or 0 for the outer bracket. */
  above: number
  sum: number
}

/**
 * What a phrase's modifiers are conditioned on, as hashes. Each of the first three adds to the one before. The last two
 * add the label above, or the head word, to `withTag`.
 */
export interface Frame {
  label: number
  withChild: number
  withTag: number
  withAbove: number
  withWord: number
}

/** Which side of the head a modifier is on, and the labels of the last two there. */
export interface Place {
  side: number
  last: number
  lastTwo: number
}

const [HEAD, LABEL, TAG, WORD, STOP] = [1, 2, 3, 4, 5]

export const firstPlace = (isLeft: boolean): Place => ({
  side: Number(isLeft),
  last: Number(isLeft),
  lastTwo: Number(isLeft),
})

export function placeAfter({ side, last }: Place, label: number): Place {
  return { side, last: pair(side + 2, label), lastTwo: pair(last, label) }
}

export const labelHash = memoised(hashText)

/** A phrase of tags alone behaves unlike others of its label, as Collins's base NP does. */
export const kindOf = (label: string, isFlat: boolean): number => labelHash(label) + Number(isFlat && label === 'NP')

/** The model's log probabilities for the events of one sentence. */
export class HeadDriven {
  private readonly forms: number[]
  private readonly lowerCase: number[]
  private readonly labelFloor: number
  private readonly subtrees = new Map<Phrase, Subtree>()

  constructor(
    private readonly conditionals: Conditionals,
    private readonly symbols: Symbols,
    words: readonly string[],
    /** Null while counting. */
    private readonly readings: Reading[][] | null,
  ) {
    const forms = words.map(lexiconForm)
    this.forms = forms.map(hashText)
    this.lowerCase = forms.map((form) => hashText(form.toLowerCase()))
    // The phrases but the root, the flat NP, the tags and STOP.
    this.labelFloor = 1 / (symbols.phrases.length + symbols.tags.length + 1)
  }

  frame(label: number, above: number, child: Headed): Frame {
    const withChild = pair(label, child.label)
    const withTag = pair(withChild, labelHash(child.tag))
    return {
      label,
      withChild,
      withTag,
      withAbove: pair(withTag, above),
      withWord: pair(withTag + 1, this.lowerCase[child.head]),
    }
  }

  headChild(label: number, above: number, { label: child, head, tag }: Headed): number {
    const withTag = pair(pair(label, HEAD), labelHash(tag))
    const withAbove = pair(withTag, above)
    const contexts = [pair(label, HEAD), withTag, withAbove, pair(withTag + 1, this.lowerCase[head])]
    return Math.log(this.conditionals.probability(child, contexts, this.labelFloor))
  }

  /** The label of the next modifier, or STOP for null. */
  next(frame: Frame, { side, last, lastTwo }: Place, label: number | null): number {
    const near = pair(last, LABEL)
    const contexts = [
      pair(frame.label, pair(side + 4, LABEL)),
      pair(frame.label, near),
      pair(frame.withChild, near),
      pair(frame.withTag, near),
      pair(frame.withAbove, pair(lastTwo, LABEL)),
      pair(frame.withWord, near),
    ]
    return Math.log(this.conditionals.probability(label ?? STOP, contexts, this.labelFloor))
  }

  /** The head tag and word of a modifier whose label is known. */
  filler(frame: Frame, { side, last }: Place, { label, head, tag }: Headed): number {
    const { conditionals } = this
    const [own, tagHash] = [pair(label, TAG), labelHash(tag)]
    const placed = pair(own, side)
    const tagContexts = [
      own,
      pair(frame.label, placed),
      pair(frame.withTag, pair(own, last + 2)),
      pair(frame.withWord, placed),
    ]
    // A tag is its own head tag.
    const ofTag = label === tagHash ? 1 : conditionals.probability(tagHash, tagContexts, 1 / this.symbols.tags.length)
    const tagged = pair(pair(label, WORD), tagHash)
    const wordContexts = [
      pair(frame.label, pair(tagged, side)),
      pair(frame.withTag, pair(tagged, side)),
      pair(frame.withWord, pair(tagged, side)),
    ]
    return Math.log(ofTag * conditionals.probability(this.forms[head], wordContexts, this.emission(head, tag)))
  }

  /** The outer bracket has no head given, so it generates its head child as a modifier of nothing. */
  opening(child: Headed): number {
    const frame = { label: 0, withChild: 1, withTag: 2, withAbove: 3, withWord: 4 }
    return this.next(frame, firstPlace(true), child.label) + this.filler(frame, firstPlace(true), child)
  }

  /** The whole tree under the outer bracket. A phrase that an earlier tree had in the same place is not scored again. */
  tree(top: Phrase): number {
    return this.subtree(top, 0).sum
  }

  private subtree(phrase: Phrase, above: number): Subtree {
    const known = this.subtrees.get(phrase)
    if (known?.above === above) return known
    const { children, headChild, head, headTag: tag } = phrase
    const label = kindOf(phrase.label, !phrase.isTag && children.every(({ isTag }) => isTag))
    let sum = 0
    if (!phrase.isTag) {
      const built = children.map((child) => this.subtree(child, labelHash(phrase.label)))
      for (const child of built) sum += child.sum
      sum += above === 0 ? this.opening(built[headChild]) : this.headChild(label, above, built[headChild])
      const frame = this.frame(label, above, built[headChild])
      for (let step = -1; step <= 1; step += 2) {
        let place = firstPlace(step < 0)
        for (let at = headChild + step; at >= 0 && at < built.length; at += step) {
          sum += this.next(frame, place, built[at].label) + this.filler(frame, place, built[at])
          place = placeAfter(place, labelHash(children[at].label))
        }
        sum += this.next(frame, place, null)
      }
    }
    const subtree = { label, head, tag, above, sum }
    this.subtrees.set(phrase, subtree)
    return subtree
  }

  private emission(word: number, tag: string): number {
    const symbol = this.symbols.numberOf(tag, true)
    return this.readings?.[word].find((reading) => reading.symbol === symbol)?.weight ?? UNSEEN_EMISSION
  }
}

/** For a tag that only back-off gives a word. */
const UNSEEN_EMISSION = 1e-12
