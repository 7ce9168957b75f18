/** Plain text finds a word or label, a run of words, or a sentence by its id. */
import { itemsOf } from '../../../common/dependency/items'
import { fullLabel } from '../../../common/constituency/tree'
import type { Content } from '../../../common/content'
import { readConllu, type ConlluSentence, type ConlluToken } from '../formats/conllu'
import { sentenceIdOf } from '../formats/names'
import type { Binding, Clue, Query } from './query'
import { quotedText } from './telling'

type Token = Omit<ConlluToken, 'spaceAfter'>

/** Where a treebank may have cut a word in two, although the text has no space. */
const SEAM = /[^\p{L}\p{M}\p{N}]|(?=n['’]t)/u

const ADVICE = 'This was read as plain text, in which capitals matter.'

class PlainText {
  readonly phrase: string
  /** One unquoted word is looked for only among the words, which the index alone can do. */
  readonly isOneWord: boolean
  /** The longest stretches without a seam. The text or the words of any sentence with the phrase have them all. */
  readonly fragments: string[]

  constructor(text: string) {
    this.phrase = (quotedText(text) ?? text).trim().replace(/[ \t\r\n]+/g, ' ')
    this.isOneWord = /^[\p{Lu}\p{Ll}\p{M}\p{N}_:]+$/u.test(text.trim())
    this.fragments = this.phrase
      .split(SEAM)
      .filter(Boolean)
      .sort((a, b) => b.length - a.length)
      .slice(0, 3)
  }

  /** `further` gives more places in which a fragment may be. */
  clues(further: (fragment: string) => Clue): Clue[] {
    const whole = { terms: [this.phrase], name: [this.phrase] }
    if (this.isOneWord) return [whole]
    const fragments = this.fragments.length > 0 ? this.fragments : [[...this.phrase][0]]
    return fragments.map((fragment) => ({ ...whole, text: [fragment], words: [fragment], ...further(fragment) }))
  }

  isIdOf({ source }: Content): boolean {
    return sentenceIdOf(source?.text ?? '') === this.phrase
  }

  /**
   * Gives the parts that have the text by themselves, and then each run of words or tokens that spells it. Only if there
   * is neither does the sentence's id count.
   */
  *matches(
    sentence: Content,
    name: string,
    parts: number[],
    partOf: (word: number) => number,
    tokens: Token[] = [],
  ): Generator<Binding> {
    const found = new Map<number, Binding>(parts.map((part) => [part, new Map([[name, part]])]))
    const words = sentence.words.map((form, at): Token => ({ form, first: at + 1, last: at + 1 }))
    for (const { first, last } of (this.isOneWord ? [] : [words, tokens]).flatMap((row) =>
      this.runsIn(row, sentence.text),
    )) {
      const run = words.slice(first - 1, last).map((word) => partOf(word.first - 1))
      const stretch = { note: `${first}${last > first ? `–${last}` : ''} “${this.phrase}”`, parts: run }
      if (!found.has(run[0])) found.set(run[0], Object.assign(new Map([[name, run[0]]]), { stretch }))
    }
    yield* found.values()
    if (found.size === 0 && this.isIdOf(sentence))
      yield Object.assign(new Map([[name, -1]]), { stretch: { note: `id ${this.phrase}`, parts: [] } })
  }

  /** Two tokens may stand with no space between them if they do so in the text, or meet at a seam of a phrase with letters. */
  private runsIn(tokens: Token[], text: string): Omit<Token, 'form'>[] {
    const { phrase } = this
    const mayJoin = (at: number): boolean =>
      text.includes(phrase) ||
      (/\p{L}/u.test(phrase) && /^(?:.n['’]t|.?[^\p{L}\p{M}\p{N}])/u.test(phrase.slice(at - 1)))
    return tokens.flatMap(({ first }, start) => {
      for (let [next, at] = [start, 0]; tokens[next] && phrase.startsWith(tokens[next].form, at); next++) {
        at += tokens[next].form.length
        if (at === phrase.length) return [{ first, last: tokens[next].last }]
        if (phrase[at] === ' ') at++
        else if (!mayJoin(at)) break
      }
      return []
    })
  }
}

/** One word may also be found by its lemma, a tag, its label, a feature or an item of its MISC. */
export function plainDependencyQuery(text: string): Query<'dependency'> {
  const plain = new PlainText(text)
  const { phrase } = plain
  const isItem = /^[^\s=]+=./.test(phrase)
  const written = ({ source, text }: Content): ConlluSentence | undefined => {
    if (!source || source.fault || plain.isOneWord) return undefined
    const isNeeded = (isItem && source.text.includes(phrase)) || (text.includes(phrase) && /\d-\d+\t/.test(source.text))
    return isNeeded ? readConllu(source.text, 'source', undefined, source.columns)[0] : undefined
  }
  return {
    names: ['X'],
    clues: plain.clues(() => (isItem ? { source: [phrase] } : {})),
    advice: plain.isOneWord
      ? `No word or label is “${phrase}”. In double quotes it also finds multiword tokens.`
      : ADVICE,
    matches(sentence) {
      const own = written(sentence)
      const parts = sentence.annotation.words.flatMap(({ lemma, upos, xpos, deprel, feats }, word) => {
        const items = isItem && own ? itemsOf(own.words[word].misc) : []
        return [sentence.words[word], lemma, upos, xpos, deprel, ...itemsOf(feats), ...items].includes(phrase)
          ? [word]
          : []
      })
      return plain.matches(sentence, 'X', parts, (word) => word, own?.tokens)
    },
  }
}

/** `asPattern` is the same text read as Tregex, if it can be. A sentence that it matches is not searched as text. */
export function plainBracketQuery(text: string, asPattern: Query<'constituency'> | null): Query<'constituency'> {
  const plain = new PlainText(text)
  const { phrase, fragments, isOneWord } = plain
  // Tregex knows an outer bracket without a label as ROOT, and a bracket in the text by its escape.
  const isStoredAsWritten = fragments.length > 0 && !fragments.some((own) => /^(?:ROOT|[LR][RSC]B)$/.test(own))
  // The index leaves out empty elements, in which labels and leaves without small letters are common.
  const clues =
    isOneWord && !/\p{Ll}/u.test(phrase)
      ? [{ name: [phrase], words: [phrase], annotation: [phrase] }]
      : plain.clues((fragment) => ({ annotation: [fragment] }))
  return {
    names: ['match'],
    // After ! or ?, a pattern may name what a match need not have.
    clues: isStoredAsWritten && !(asPattern && /[!?]/.test(phrase)) ? clues : [],
    advice: asPattern ? undefined : ADVICE,
    matches(sentence) {
      const found = [...(asPattern?.matches(sentence) ?? [])]
      // To Tregex, the id is a leaf under the outer bracket.
      if (found.some((binding) => binding.get('match') !== -1 || !plain.isIdOf(sentence))) return found
      const { nodes } = sentence.annotation
      const tagOf = (word: number): number => nodes.findLastIndex(({ start, end }) => start <= word && word < end)
      const parts = [
        ...nodes.flatMap((node, index) => (fullLabel(node) === phrase ? [index] : [])),
        ...sentence.words.flatMap((form, word) => (form === phrase ? [tagOf(word)] : [])),
      ]
      return plain.matches(sentence, 'match', parts, tagOf)
    },
  }
}
