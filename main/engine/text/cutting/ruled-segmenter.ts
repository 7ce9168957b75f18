/** From text to tokens and sentences. The shared rules decide what they can, and a tokenizer's judgement does the rest. */
import type { TextToken } from '../../../treebank/formats/conllu-writing'
import { charactersOf, isAddress, visibleText } from './characters'
import type { Habits } from './habits'
import { ListItems } from './lists'
import { ruledSentenceEnd } from './sentence-ends'
import { CUT, isInWord, OPEN, ruledTokenEnds } from './token-ends'

/** Whether what began at `start` ends before `at`. */
export type Ends = (start: number, at: number) => boolean

export interface Judgement {
  habits: Habits
  spacesInTokens: boolean
  tokenEnds(characters: readonly string[]): Ends
  sentenceEnds(tokens: readonly TextToken[]): Ends
  wordsOf(form: string): string[]
}

export interface TextSegmenter {
  /** Blank lines, Unicode's separators and the items of a list always end a sentence. Other line breaks are spaces. */
  sentences(text: string): TextToken[][]
  tokens(text: string): TextToken[]
}

function paragraphsOf(text: string): string[] {
  const [paragraphs, items] = [[''], new ListItems()]
  for (const line of text.replace(/[\u2028\u2029\f]/g, '\n\n').split(/\r\n?|\n/)) {
    if (items.opensItem(line) || line.trim() === '') paragraphs.push('')
    paragraphs[paragraphs.length - 1] += `${line} `
  }
  return paragraphs
}

export function ruledSegmenter(judgement: Judgement): TextSegmenter {
  const { habits, spacesInTokens } = judgement

  function tokensOf(text: string): TextToken[] {
    const characters = text
      .split(/[\s\u0085]+/)
      .filter(Boolean)
      .flatMap((chunk) => [' ', ...charactersOf(chunk)])
      .slice(1)
    const [ruled, ends] = [ruledTokenEnds(characters, habits), judgement.tokenEnds(characters)]
    const tokens: TextToken[] = []
    for (let start = 0, at = 1; at <= characters.length; at++) {
      if (characters[at - 1] === ' ') continue
      const atSpace = characters[at] === ' '
      // A token may have a space in it only between letters or digits.
      const mayGoOn =
        spacesInTokens && isInWord(characters[at - 1]) && isInWord(characters[at + 1]) && ruled[at + 1] !== CUT
      const isCertain = at === characters.length || (atSpace && !mayGoOn)
      if (!isCertain && !(ruled[at] === OPEN ? ends(start, at) : ruled[at] === CUT)) continue
      const form = characters.slice(start, at).join('')
      const words = isAddress(form) ? [form] : judgement.wordsOf(form)
      tokens.push({ form, words, spaceAfter: atSpace || at === characters.length })
      start = at + Number(atSpace)
    }
    return tokens
  }

  function sentencesOf(paragraph: string): TextToken[][] {
    const tokens = tokensOf(paragraph)
    const ends = judgement.sentenceEnds(tokens)
    const sentences: TextToken[][] = []
    for (let start = 0, at = 1; at <= tokens.length; at++) {
      if (at < tokens.length && !(ruledSentenceEnd(tokens, start, at, habits) ?? ends(start, at))) continue
      sentences.push(tokens.slice(start, at))
      start = at
    }
    return sentences
  }

  return {
    sentences: (text) => paragraphsOf(visibleText(text)).flatMap(sentencesOf),
    tokens: (text) => tokensOf(visibleText(text)),
  }
}

/** With `byLine`, each line is one sentence. */
export const segmented = (segmenter: TextSegmenter, text: string, byLine: boolean): TextToken[][] =>
  byLine
    ? text
        .split(/[\r\n]+/)
        .map((line) => segmenter.tokens(line))
        .filter(({ length }) => length > 0)
    : segmenter.sentences(text)
