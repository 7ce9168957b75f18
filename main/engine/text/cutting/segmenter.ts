/** A trained tokenizer and sentence splitter: one classifier cuts characters into tokens, another tokens into sentences. */
import { z } from 'zod'
import type { TextToken } from '../../../treebank/formats/conllu-writing'
import { rowsSchema, SparseRows, type Scorer } from '../../fitting/sparse-rows'
import { lowerCase } from '../lemmatiser'
import { CharacterContext, SEGMENTER_FEATURES, TokenContext } from './segmenter-features'
import { SuffixRules, suffixRulesSchema } from '../suffix-rules'

export const segmenterSchema = z.object({
  /** Tokens seen more than once, each with how it is cased inside a sentence: 1 lower, 2 mixed, 3 capital. */
  vocabulary: z.array(z.tuple([z.string(), z.number()])),
  spacesInTokens: z.boolean(),
  tokenEnds: rowsSchema,
  sentenceEnds: rowsSchema,
  /**
   * How a token splits into words. A rule is tab-separated: the words to cut off the token's end or, if it starts with
   * a tab, all the words that replace the token.
   */
  multiwords: suffixRulesSchema,
})
export type StoredSegmenter = z.infer<typeof segmenterSchema>

const PARAGRAPH_BREAK = /[\u2028\u2029\f]|(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]/
/** No token ends before a combining mark or around a joiner. */
const CHARACTER = /.(?:\p{M}|\p{EMod}|\u200d.?)*/gsu

export const charactersOf = (text: string): string[] => text.match(CHARACTER) ?? []

export class Segmenter {
  private readonly vocabulary: Map<string, number>
  private readonly tokenEnds: Scorer
  private readonly sentenceEnds: Scorer
  private readonly multiwords: SuffixRules
  private readonly features = new Int32Array(SEGMENTER_FEATURES)
  private readonly scores = new Float32Array(1)

  constructor(private readonly stored: StoredSegmenter) {
    this.vocabulary = new Map(stored.vocabulary)
    this.tokenEnds = new SparseRows(stored.tokenEnds)
    this.sentenceEnds = new SparseRows(stored.sentenceEnds)
    this.multiwords = new SuffixRules(stored.multiwords)
  }

  /** Blank lines and Unicode's separators always end a sentence. Other line breaks are spaces. */
  sentences(text: string): TextToken[][] {
    return text.split(PARAGRAPH_BREAK).flatMap((paragraph) => {
      const tokens = this.tokens(paragraph)
      const context = new TokenContext(tokens, (word) => this.vocabulary.get(word) ?? 0)
      const sentences: TextToken[][] = []
      for (let start = 0, at = 1; at <= tokens.length; at++) {
        if (at < tokens.length && !this.says(this.sentenceEnds, context.extract(start, at, this.features))) continue
        sentences.push(tokens.slice(start, at))
        start = at
      }
      return sentences
    })
  }

  tokens(text: string): TextToken[] {
    const characters = text
      .split(/[\s\u0085]+/)
      .filter(Boolean)
      .flatMap((chunk) => [' ', ...charactersOf(chunk)])
      .slice(1)
    const context = new CharacterContext(characters, (token) => this.vocabulary.has(token))
    const tokens: TextToken[] = []
    for (let start = 0, at = 1; at <= characters.length; at++) {
      if (characters[at - 1] === ' ') continue
      const atSpace = characters[at] === ' '
      const isCertain = at === characters.length || (atSpace && !this.stored.spacesInTokens)
      if (!isCertain && !this.says(this.tokenEnds, context.extract(start, at, this.features))) continue
      const form = characters.slice(start, at).join('')
      tokens.push({ form, words: this.wordsOf(form), spaceAfter: atSpace || at === characters.length })
      start = at + Number(atSpace)
    }
    return tokens
  }

  private says(scorer: Scorer, featureCount: number): boolean {
    scorer.score(this.features, featureCount, this.scores)
    return this.scores[0] > 0
  }

  private wordsOf(form: string): string[] {
    const rule = this.multiwords.ruleFor('', multiwordKey(form))
    if (!rule) return [form]
    if (rule.startsWith('\t')) {
      const [first, ...rest] = rule.slice(1).split('\t')
      if (form.length > 1 && form === form.toUpperCase()) return [first, ...rest].map((word) => word.toUpperCase())
      return [form[0] === form[0].toLowerCase() ? first : first[0].toUpperCase() + first.slice(1), ...rest]
    }
    // The words are cut from the token, so they keep its spelling.
    const words = [form]
    for (const { length } of rule.split('\t').reverse())
      words.splice(0, 1, words[0].slice(0, -length), words[0].slice(-length))
    return words[0] === '' ? [form] : words
  }
}

export const multiwordKey = (form: string): string => lowerCase(form).replaceAll('’', "'")
