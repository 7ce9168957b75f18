import type { ConlluSentence } from '../../../treebank/formats/conllu'
import { LogisticTrainer } from '../../fitting/logistic'
import { forEachEpoch, partOf, type Training } from '../../fitting/random'
import type { StoredRows } from '../../fitting/sparse-rows'
import { charactersOf, multiwordKey, type StoredSegmenter } from './segmenter'
import { CharacterContext, SEGMENTER_FEATURES, TokenContext } from './segmenter-features'
import { featureForm } from '../shapes'
import { SuffixRules, type RuleExample } from '../suffix-rules'

const EPOCHS = 6
const RATE = 0.3
const DROPOUT = 0.2
const SMALLEST_WEIGHT = 0.02
/** Training text is cut into paragraphs at `# newpar` and `# newdoc`, and after this many sentences in any case. */
const LONGEST_PARAGRAPH = 20

const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u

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
    sentenceEnds: sentenceCases.fit(partOf(training, 0.9, 1)),
    multiwords: SuffixRules.train(multiwordExamples(sentences)),
  }
}

/** Yes-or-no examples with a fixed number of features each, kept in blocks. */
class Cases {
  private static readonly BLOCK = 32
  private readonly blocks: { features: Int32Array; answers: boolean[] }[] = []
  private width = 0

  add(features: Int32Array, count: number, answer: boolean): void {
    this.width = count
    if ((this.blocks.at(-1)?.answers.length ?? Cases.BLOCK) === Cases.BLOCK)
      this.blocks.push({ features: new Int32Array(Cases.BLOCK * count), answers: [] })
    const block = this.blocks[this.blocks.length - 1]
    for (let index = 0; index < count; index++) block.features[block.answers.length * count + index] = features[index]
    block.answers.push(answer)
  }

  fit(training: Training): StoredRows {
    const { width } = this
    const trainer = new LogisticTrainer(1, RATE)
    const [kept, scratch] = [new Int32Array(width), new Float32Array(1)]
    forEachEpoch(this.blocks, EPOCHS, training, ({ features, answers }) =>
      answers.forEach((answer, row) => {
        for (let index = 0; index < width; index++) kept[index] = features[row * width + index]
        trainer.learnBinary(kept, training.random.dropOut(kept, width, DROPOUT), answer, scratch)
      }),
    )
    return trainer.freeze(SMALLEST_WEIGHT)
  }
}

function paragraphsOf(sentences: readonly ConlluSentence[]): GoldToken[][] {
  const marksSpaces = sentences.some(({ tokens }) => tokens.some(({ spaceAfter }) => !spaceAfter))
  const paragraphs: GoldToken[][] = []
  let size = LONGEST_PARAGRAPH
  for (const { lines, tokens } of sentences) {
    if (size++ >= LONGEST_PARAGRAPH || lines.some((line) => /^#\s*new(par|doc)\b/.test(line)))
      [size] = [1, paragraphs.push([])]
    const isUnspaced = tokens.filter(({ form }) => UNSPACED_SCRIPT.test(form)).length * 3 > tokens.length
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
    seenAgain.map(([word, { inner, capital }]) => [word, capital <= inner * 0.1 ? 1 : capital < inner * 0.8 ? 2 : 3]),
  )
}

function* multiwordExamples(sentences: readonly ConlluSentence[]): Generator<RuleExample> {
  for (const { tokens, words } of sentences) {
    for (const { form, first, last } of tokens) {
      const word = multiwordKey(form)
      const parts = words.slice(first - 1, last).map((part) => multiwordKey(part.form))
      const rest = parts.slice(1)
      if (rest.length === 0 || parts.join('') === word)
        yield { group: '', word, rule: rest.join('\t'), reach: rest.join('').length }
      else yield { group: '', word, rule: `\t${parts.join('\t')}`, reach: Infinity }
    }
  }
}
