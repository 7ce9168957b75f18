import { LEADING_ABBREVIATIONS, tokenizeEnglish, type Token } from './english-tokenizer'

/** Running text; one sentence a line; or one sentence a line that is already split into words. */
export type TextLayout = 'text' | 'lines' | 'tokens'

export interface TextSentence {
  words: string[]
  text: string
  /** Where it starts, from 1. */
  line: number
}

const FINAL_MARK = /^(?:[.!?]+|…|[。！？؟।])$/
const CLOSER = /^(?:["'”’»)\]}]|'')$/
const OPENER = /^(?:["'“‘«([{`¿¡]|``)$/
/** After an abbreviation or an ellipsis a capital proves nothing, unless the word is rarely part of a name. */
const SENTENCE_OPENING_WORD =
  /^(?:The|An?|This|That|These|Those|There|He|She|It|We|They|You|His|Her|Its|Our|Their|My|But|And|However|Then|In|On|At|If|When|What|Why|How|After|So|Nobody|No)$/

/** Takes lines one at a time and gives each sentence as soon as its end is certain. */
export class SentenceReader {
  private tokens: Token[] = []
  private firstLine = 0
  private line = 0

  constructor(private readonly layout: TextLayout) {}

  push(line: string): TextSentence[] {
    this.line++
    if (this.layout === 'tokens') {
      const words = line.split(/[ \t\f\v\u0085\u2028\u2029]+/).filter(Boolean)
      return words.length > 0 ? [{ words, text: words.join(' '), line: this.line }] : []
    }
    const sentences: TextSentence[] = []
    // Unlike a line feed, which may only wrap a paragraph, Unicode's separators are put in on purpose.
    line.split(/[\u2028\u2029\f]/).forEach((stretch, index) => {
      const tokens = tokenizeEnglish(stretch)
      if (index > 0 || tokens.length === 0) sentences.push(...this.end())
      tokens.forEach((token, at) => {
        const opening = OPENER.test(token.form) ? (tokens[at + 1] ?? token) : token
        const startsLine = at === 0
        if (this.layout === 'text' && token.spaceBefore && this.endsBefore(opening.form, startsLine)) {
          sentences.push(...this.end())
        }
        if (this.tokens.push(token) === 1) this.firstLine = this.line
      })
    })
    return this.layout === 'lines' ? [...sentences, ...this.end()] : sentences
  }

  end(): TextSentence[] {
    const tokens = this.tokens.splice(0)
    const text = tokens.map(({ form, spaceBefore }, index) => (index > 0 && spaceBefore ? ` ${form}` : form)).join('')
    return tokens.length > 0 ? [{ words: tokens.map(({ form }) => form), text, line: this.firstLine }] : []
  }

  private endsBefore(next: string, startsLine: boolean): boolean {
    const markAt = this.tokens.findLastIndex(({ form, spaceBefore }) => spaceBefore || !CLOSER.test(form))
    const mark = this.tokens[markAt]?.form ?? ''
    if (/^[,;:.!?)\]”’]$/.test(next)) return false
    if (/^(?:\.{2,}|…)$/.test(mark)) return SENTENCE_OPENING_WORD.test(next)
    if (FINAL_MARK.test(mark)) {
      const isListNumber = markAt === 1 && /^(?:\d{1,3}|\p{L})$/u.test(this.tokens[0].form)
      const isBare = markAt === this.tokens.length - 1
      // “Why?” she asked: a lower-case word carries on, except after a bare full stop or a line's end.
      return !isListNumber && (!/^\p{Ll}/u.test(next) || (isBare && (mark === '.' || startsLine)))
    }
    const isLeading = LEADING_ABBREVIATIONS.has(mark.slice(0, -1).toLowerCase())
    return mark.endsWith('.') && !isLeading && SENTENCE_OPENING_WORD.test(next)
  }
}

export function readSentences(lines: string[], layout: TextLayout): TextSentence[] {
  const reader = new SentenceReader(layout)
  return [...lines.flatMap((line) => reader.push(line)), ...reader.end()]
}
