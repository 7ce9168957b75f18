import { visibleText } from './characters'
import { tokenizeEnglish } from './english-tokenizer'
import { NO_HABITS } from './habits'
import { ListItems } from './lists'
import {
  isEllipsis,
  isFinalMark,
  lastMarkBefore,
  openingWord,
  ruledSentenceEnd,
  spelt,
  type Token,
} from './sentence-ends'

/** Running text; one sentence a line; or one sentence a line that is already split into words. */
export type TextLayout = 'text' | 'lines' | 'tokens'

export interface TextSentence {
  words: string[]
  text: string
  /** Where it starts, from 1. */
  line: number
}

const ENGLISH = { ...NO_HABITS, isEnglish: true }

/** Takes lines of English one at a time and gives each sentence as soon as its end is certain. */
export class SentenceReader {
  private tokens: Token[] = []
  private firstLine = 0
  private line = 0
  private readonly items = new ListItems()

  constructor(private readonly layout: TextLayout) {}

  push(line: string): TextSentence[] {
    this.line++
    if (this.layout === 'tokens') {
      const words = line.split(/[ \t\f\v\u0085\u2028\u2029]+/).filter(Boolean)
      return words.length > 0 ? [{ words, text: words.join(' '), line: this.line }] : []
    }
    // Unlike a line feed, which may only wrap a paragraph, Unicode's separators are put in on purpose.
    const stretches = visibleText(line).split(/[\u2028\u2029\f]/)
    const sentences = stretches.flatMap((stretch, index) => {
      const isNew = this.items.opensItem(stretch) || index > 0 || stretch.trim() === ''
      return [...(isNew ? this.end() : []), ...this.add(tokenizeEnglish(stretch))]
    })
    return this.layout === 'lines' ? [...sentences, ...this.end()] : sentences
  }

  end(): TextSentence[] {
    return this.tokens.length > 0 ? [this.sentenceOf(this.tokens.splice(0))] : []
  }

  private add(line: Token[]): TextSentence[] {
    const { tokens } = this
    const lineStart = tokens.length
    if (lineStart === 0) this.firstLine = this.line
    for (const token of line) tokens.push(token)
    const sentences: TextSentence[] = []
    let start = 0
    for (let at = Math.max(1, lineStart); at < tokens.length && this.layout === 'text'; at++) {
      if (!(ruledSentenceEnd(tokens, start, at, ENGLISH) ?? endsBefore(tokens, start, at, at === lineStart))) continue
      sentences.push(this.sentenceOf(tokens.slice(start, at)))
      ;[start, this.firstLine] = [at, this.line]
    }
    tokens.splice(0, start)
    return sentences
  }

  private sentenceOf(tokens: Token[]): TextSentence {
    return { words: tokens.map(({ form }) => form), text: spelt(tokens).trimEnd(), line: this.firstLine }
  }
}

function endsBefore(tokens: readonly Token[], start: number, at: number, startsLine: boolean): boolean {
  const markAt = lastMarkBefore(tokens, start, at)
  const [mark, next] = [tokens[markAt].form, openingWord(tokens, at)]
  if (!tokens[at - 1].spaceAfter || /^[:.!?”’]$/.test(next)) return false
  if (isEllipsis(mark)) return false
  // “Why?” she asked: a lower-case word carries on, except after a bare full stop or a line's end.
  return isFinalMark(mark) && (!/^\p{Ll}/u.test(next) || (markAt === at - 1 && (mark === '.' || startsLine)))
}

export function readSentences(lines: string[], layout: TextLayout): TextSentence[] {
  const reader = new SentenceReader(layout)
  return [...lines.flatMap((line) => reader.push(line)), ...reader.end()]
}
