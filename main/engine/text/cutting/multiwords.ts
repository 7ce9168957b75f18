/**
 * Splits tokens into their words. Rules by the token's ending do for most languages. Where words are joined on in front,
 * as in Hebrew and Arabic, a classifier decides at each letter, and the rules only list its exceptions.
 */
import { z } from 'zod'
import { memoised } from '../../../../common/memo'
import type { ConlluSentence } from '../../../treebank/formats/conllu'
import { hashText } from '../../fitting/hashing'
import type { Training } from '../../fitting/random'
import { rowsSchema } from '../../fitting/sparse-rows'
import { Templates } from '../../fitting/templates'
import { lowerCase } from '../lemmatiser'
import { SuffixRules, suffixRulesSchema, type RuleExample } from '../suffix-rules'
import { Cases, yesOrNo } from './yes-or-no'

export const multiwordSchema = z.object({
  /** A rule is tab-separated: the words to cut off the token's end or, if it starts with a tab, all the words that replace it. */
  multiwords: suffixRulesSchema,
  wordEnds: z.object({ rows: rowsSchema, words: z.array(z.string()) }).optional(),
})
type StoredMultiwords = z.infer<typeof multiwordSchema>

const LONGEST_TOKEN = 40
/** The classifier is tried if the rules split more than this share of held-out tokens wrongly. */
const TOLERATED_ERRORS = 0.005
const HELD_OUT = 0.15

const keyOf = (form: string): string => lowerCase(form).replaceAll('’', "'")

const templates = new Templates(
  [
    'before',
    'piece',
    'rest',
    'next1',
    'next2',
    'next3',
    'last1',
    'last2',
    'left',
    'restKnown',
    'wholeKnown',
    'stemKnown',
  ],
  `, before, piece, rest, before next1, before next2, before next3, before left, before last1, before last2, before left last2,
   before next1 left, before restKnown wholeKnown, before restKnown left, before stemKnown, piece restKnown, piece next1,
   restKnown wholeKnown left, rest stemKnown`,
)

/** For the boundary before letter `at`, in a word that began at `start`. */
function extract(token: string, start: number, at: number, knows: (word: string) => boolean, into: Int32Array): number {
  const [piece, rest] = [token.slice(start, at), token.slice(at)]
  const texts = [
    token.slice(0, at),
    piece,
    rest,
    rest[0],
    rest.slice(0, 2),
    rest.slice(0, 3),
    rest.slice(-1),
    rest.slice(-2),
  ]
  const known = [knows(rest), knows(token.slice(start)), knows(piece) && piece.length > 2]
  templates.values.set([...texts.map(hashText), Math.min(rest.length, 8), ...known.map(Number)])
  return templates.extract(into)
}

function ruleGiver({ multiwords, wordEnds }: StoredMultiwords): (token: string) => string {
  const rules = new SuffixRules(multiwords)
  if (!wordEnds) return (token) => rules.ruleFor('', token) ?? ''
  const [ends, words, features] = [yesOrNo(wordEnds.rows), new Set(wordEnds.words), new Int32Array(templates.count)]
  const classified = (token: string): string => {
    const starts = [0]
    for (let at = 1; at < token.length && token.length <= LONGEST_TOKEN; at++) {
      const count = extract(token, starts[starts.length - 1], at, (word) => words.has(word), features)
      if (!/^[\p{M}\udc00-\udfff]/u.test(token[at]) && ends(features, count)) starts.push(at)
    }
    return starts
      .slice(1)
      .map((start, index) => token.slice(start, starts[index + 2]))
      .join('\t')
  }
  return memoised((token) => rules.ruleFor('', token) ?? classified(token))
}

export function multiwordSplitter(stored: StoredMultiwords): (form: string) => string[] {
  const ruleFor = ruleGiver(stored)
  return (form) => {
    const rule = ruleFor(keyOf(form))
    if (!rule) return [form]
    if (rule.startsWith('\t')) {
      const [first, ...rest] = rule.slice(1).split('\t')
      if (form.length > 1 && form === form.toUpperCase() && form !== form.toLowerCase())
        return [first, ...rest].map((word) => word.toUpperCase())
      return [form[0] === form[0].toLowerCase() ? first : first[0].toUpperCase() + first.slice(1), ...rest]
    }
    // The words are cut from the token, so they keep its spelling.
    const words = [form]
    for (const { length } of rule.split('\t').reverse())
      words.splice(0, 1, words[0].slice(0, -length), words[0].slice(-length))
    return words[0] === '' ? [form] : words
  }
}

type Example = RuleExample & { parts: string[] }

function examplesOf({ tokens, words }: ConlluSentence): Example[] {
  return tokens.map(({ form, first, last }) => {
    const word = keyOf(form)
    const parts = words.slice(first - 1, last).map((part) => keyOf(part.form))
    const rest = parts.slice(1)
    return rest.length === 0 || parts.join('') === word
      ? { group: '', word, parts, rule: rest.join('\t'), reach: rest.join('').length }
      : { group: '', word, parts, rule: `\t${parts.join('\t')}`, reach: Infinity }
  })
}

function withClassifier(examples: readonly Example[], training: Training): StoredMultiwords {
  const distinct = [...new Map(examples.map((example) => [`${example.word}\t${example.rule}`, example])).values()]
  const tokensWith = new Map<string, number>()
  for (const { parts } of distinct) for (const part of parts) tokensWith.set(part, (tokensWith.get(part) ?? 0) + 1)
  const [cases, features] = [new Cases(), new Int32Array(templates.count)]
  for (const { word, parts } of distinct) {
    if (parts.join('') !== word || word.length > LONGEST_TOKEN) continue
    // A token's own words are left out of what is known, so that it trains the classifier for unseen ones.
    const knows = (other: string): boolean => (tokensWith.get(other) ?? 0) > Number(parts.includes(other))
    for (let at = 1, start = 0, part = 0; at < word.length; at++) {
      const isEnd = at === start + parts[part].length
      cases.add(features, extract(word, start, at, knows, features), isEnd)
      if (isEnd) [start, part] = [at, part + 1]
    }
  }
  const wordEnds = { rows: cases.fit(training), words: [...tokensWith.keys()].sort() }
  const classified = ruleGiver({ multiwords: [], wordEnds })
  const wrong = new Set(distinct.filter(({ word, rule }) => classified(word) !== rule).map(({ word }) => word))
  const exceptions = examples.filter(({ word }) => wrong.has(word)).map((own) => ({ ...own, reach: Infinity }))
  return { multiwords: SuffixRules.train(exceptions), wordEnds }
}

export function trainMultiwords(sentences: readonly ConlluSentence[], training: Training): StoredMultiwords {
  const examples = sentences.flatMap(examplesOf)
  const kept = Math.ceil((1 - HELD_OUT) * examples.length)
  const [trained, heldOut] = [examples.slice(0, kept), examples.slice(kept)]
  const errorsOf = (stored: StoredMultiwords): number => {
    const ruleFor = ruleGiver(stored)
    return heldOut.filter(({ word, rule }) => ruleFor(word) !== rule).length
  }
  const byRules = errorsOf({ multiwords: SuffixRules.train(trained) })
  const isClassified =
    byRules > TOLERATED_ERRORS * heldOut.length && errorsOf(withClassifier(trained, training)) < byRules
  return isClassified ? withClassifier(examples, training) : { multiwords: SuffixRules.train(examples) }
}
