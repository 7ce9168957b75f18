import type { ConlluSentence } from '../../../treebank/formats/conllu'
import { partOf, type Training } from '../../fitting/random'
import { featureForm } from '../shapes'
import { charactersOf, UNSPACED } from './characters'
import { CASING } from './habits'
import { trainMultiwords } from './multiwords'
import type { StoredSegmenter } from './segmenter'
import { CharacterContext, SEGMENTER_FEATURES, TokenContext } from './segmenter-features'
import { Cases } from './yes-or-no'

/** Training text is cut into paragraphs at `# newpar` and `# newdoc`, and after this many sentences in any case. */
const LONGEST_PARAGRAPH = 20
/** Where more sentences than this open a paragraph, too few ends would be left to learn from, and the marks are passed over. */
const MOST_OPENING = 0.8
/** A treebank with fewer tokens than this that say SpaceAfter=No has not marked its spaces. */
const FEWEST_UNSPACED = 0.002

interface GoldToken {
  form: string
  spaceAfter: boolean
  endsSentence: boolean
}

export function trainSegmenter(sentences: readonly ConlluSentence[], training: Training): StoredSegmenter {
  const paragraphs = paragraphsOf(sentences)
  const vocabulary = vocabularyOf(sentences)
  const spacesInTokens = sentences.some(({ tokens }) => tokens.some(({ form }) => /\s/.test(form)))
  const features = new Int32Array(SEGMENTER_FEATURES)
  const [tokenCases, sentenceCases] = [new Cases(), new Cases()]
  paragraphs.forEach((tokens, index) => {
    training.report((0.5 * index) / paragraphs.length)
    const spelled = tokens.map(({ form }) => charactersOf(form.replace(/\s+/g, ' ')))
    const characters = spelled.flatMap((own, at) => (tokens[at].spaceAfter ? [...own, ' '] : own))
    const byCharacter = new CharacterContext(characters, (token) => vocabulary.has(token))
    const byToken = new TokenContext(tokens, (word) => vocabulary.get(word) ?? 0)
    let [start, sentenceStart] = [0, 0]
    tokens.forEach(({ spaceAfter, endsSentence }, place) => {
      const end = start + spelled[place].length
      for (let at = start + 1; at <= end && at < characters.length; at++) {
        if (characters[at - 1] === ' ' || (characters[at] === ' ' && !spacesInTokens)) continue
        tokenCases.add(features, byCharacter.extract(start, at, features), at === end)
      }
      start = end + Number(spaceAfter)
      if (place + 1 < tokens.length)
        sentenceCases.add(features, byToken.extract(sentenceStart, place + 1, features), endsSentence)
      if (endsSentence) sentenceStart = place + 1
    })
  })
  return {
    vocabulary: [...vocabulary].sort(([a], [b]) => (a < b ? -1 : 1)),
    spacesInTokens,
    tokenEnds: tokenCases.fit(partOf(training, 0.5, 0.9)),
    sentenceEnds: sentenceCases.fit(partOf(training, 0.9, 0.98)),
    ...trainMultiwords(sentences, partOf(training, 0.98, 1)),
  }
}

const opensParagraph = ({ lines }: ConlluSentence): boolean => lines.some((line) => /^#\s*new(par|doc)\b/.test(line))

function paragraphsOf(sentences: readonly ConlluSentence[]): GoldToken[][] {
  const all = sentences.flatMap(({ tokens }) => tokens)
  const marksSpaces = all.filter(({ spaceAfter }) => !spaceAfter).length > FEWEST_UNSPACED * all.length
  const hasParagraphs = sentences.filter(opensParagraph).length <= MOST_OPENING * sentences.length
  const paragraphs: GoldToken[][] = []
  let size = LONGEST_PARAGRAPH
  for (const sentence of sentences) {
    const { tokens } = sentence
    if (size++ >= LONGEST_PARAGRAPH || (hasParagraphs && opensParagraph(sentence))) [size] = [1, paragraphs.push([])]
    const isUnspaced = tokens.filter(({ form }) => UNSPACED.test(form)).length * 3 > tokens.length
    tokens.forEach(({ form, spaceAfter }, index) => {
      const spaced = marksSpaces ? spaceAfter : guessSpace(form, tokens[index + 1]?.form ?? '', isUnspaced)
      paragraphs[paragraphs.length - 1].push({ form, spaceAfter: spaced, endsSentence: index === tokens.length - 1 })
    })
  }
  return paragraphs
}

/** For a treebank that never says SpaceAfter=No: the text as its script would be typed. */
function guessSpace(form: string, next: string, isUnspaced: boolean): boolean {
  if (isUnspaced) return /[A-Za-z\d]$/.test(form) && /^[A-Za-z\d]/.test(next)
  return !/^[.,;:!?)\]}”»%]+$/.test(next) && !/^[([{“«¿¡]$/.test(form)
}

function vocabularyOf(sentences: readonly ConlluSentence[]): Map<string, number> {
  const counts = new Map<string, { all: number; inner: number; capital: number }>()
  for (const { tokens } of sentences) {
    tokens.forEach(({ form }, index) => {
      const entry = counts.get(featureForm(form)) ?? { all: 0, inner: 0, capital: 0 }
      counts.set(featureForm(form), entry)
      entry.all++
      entry.inner += Number(index > 0)
      entry.capital += Number(index > 0 && /^\p{Lu}/u.test(form))
    })
  }
  const seenAgain = [...counts].filter(([, { all }]) => all > 1)
  return new Map(
    seenAgain.map(([word, { inner, capital }]) => [
      word,
      capital <= inner * 0.1 ? CASING.lower : capital < inner * 0.8 ? CASING.mixed : CASING.capital,
    ]),
  )
}
