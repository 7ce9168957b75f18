/**
 * A left-to-right logistic tagger over whole tags: UPOS, XPOS and FEATS together, so that they always fit each other.
 * A tag's score is the sum of its attributes' scores, which lets rare tags share what common ones have learnt.
 */
import { z } from 'zod'
import { BLANK, type TaggedWord, type Tags } from '../../../common/dependency/tree'
import { memoised } from '../../../common/memo'
import { longList } from '../../../common/schemas'
import { LogisticTrainer, softmax } from '../fitting/logistic'
import { forEachEpoch, type Training } from '../fitting/random'
import { layered, rowsSchema, SparseRows, type Scorer } from '../fitting/sparse-rows'
import { isEnglish } from './english'
import { lemmatiser, trainLemmatiser, type Lemmatiser } from './lemmatiser'
import { featureForm } from './shapes'
import { suffixRulesSchema } from './suffix-rules'
import { TagSet, type TagChoice, type TagPart, type WholeTag } from './tag-set'
import { tagTargets } from './tag-targets'
import {
  englishAtoms,
  TAGGER_FEATURES,
  TaggerSentence,
  wordAtoms,
  type ChosenTag,
  type WordKnowledge,
} from './tagger-features'

const RATE = 0.25
const DROPOUT = 0.2
const SURE = 0.95
const SMALLEST_WEIGHT = 0.07

const wholeTag = z.tuple([z.string(), z.string(), z.string()])

export const taggerSchema = z.object({
  /** [UPOS, XPOS, FEATS] */
  tags: z.array(wholeTag).min(1),
  /** [word, hash of its tags, hash of its commonest] */
  lexicon: longList<[string, number, number]>(
    (entry) => typeof entry[0] === 'string' && typeof entry[1] === 'number' && typeof entry[2] === 'number',
  ),
  rows: rowsSchema,
  lemmas: suffixRulesSchema,
})
export type StoredTagger = z.infer<typeof taggerSchema>

/** Over a stored tagger: further tags and words, weights to add, and [form, UPOS, lemma] where its rules were wrong. */
export const taggerLayerSchema = taggerSchema
  .pick({ lexicon: true, rows: true })
  .extend({ tags: z.array(wholeTag), lemmas: z.array(wholeTag) })
export type TaggerLayer = z.infer<typeof taggerLayerSchema>

/** Its probabilities are given the fields that were fixed and, from this tagger, the tags to the left. */
export interface TaggerResult extends TaggedWord, Omit<TagChoice, 'tag'> {}

const UNSEEN: WordKnowledge = { tags: 0, commonest: 0 }
const wordsOf = (lexicon: StoredTagger['lexicon']): Map<string, WordKnowledge> =>
  new Map(lexicon.map(([word, tags, commonest]) => [word, { tags, commonest }]))

export class Tagger {
  private readonly features = new Int32Array(TAGGER_FEATURES)
  private readonly attributeScores: Float32Array
  private readonly probabilities: Float32Array
  private readonly atomsIn: (forms: readonly string[]) => (form: string) => number[]

  private constructor(
    private readonly tagSet: TagSet,
    private readonly lexicon: Map<string, WordKnowledge>,
    private readonly scorer: Scorer,
    private readonly lemmaOf: Lemmatiser,
  ) {
    const knowledge = (word: string): WordKnowledge => lexicon.get(word) ?? UNSEEN
    const atomsOf = memoised((form) => wordAtoms(form, knowledge))
    this.atomsIn = isEnglish((word) => lexicon.has(word)) ? englishAtoms(knowledge) : () => atomsOf
    this.attributeScores = new Float32Array(tagSet.attributeCount)
    this.probabilities = new Float32Array(tagSet.tags.length)
  }

  static load({ tags, lexicon, rows, lemmas }: StoredTagger, layer?: TaggerLayer): Tagger {
    const tagSet = new TagSet([...tags, ...(layer?.tags ?? [])])
    const scorer = layer
      ? layered(new SparseRows(rows), new SparseRows(layer.rows), tagSet.attributeCount)
      : new SparseRows(rows)
    const words = wordsOf([...lexicon, ...(layer?.lexicon ?? [])])
    const byRule = lemmatiser(lemmas, { isEnglish: isEnglish((word) => words.has(word)) })
    const learnt = new Map(layer?.lemmas.map(([form, upos, lemma]) => [`${form}\t${upos}`, lemma]))
    const byTags = memoised((upos) =>
      memoised((xpos) =>
        memoised((feats) => memoised((form) => learnt.get(`${form}\t${upos}`) ?? byRule({ form, upos, xpos, feats }))),
      ),
    )
    return new Tagger(tagSet, words, scorer, ({ form, upos, xpos, feats }) => byTags(upos)(xpos)(feats)(form))
  }

  static train(sentences: readonly (readonly TaggedWord[])[], epochs: number, training: Training): StoredTagger {
    return { ...Tagger.learn(sentences, epochs, training, null), lemmas: trainLemmatiser(sentences.flat()) }
  }

  static adapt(
    earlier: StoredTagger,
    sentences: readonly (readonly TaggedWord[])[],
    epochs: number,
    training: Training,
  ): TaggerLayer {
    const byRule = lemmatiser(earlier.lemmas)
    const lemmatised = sentences.flat().filter(({ lemma }) => lemma !== BLANK)
    const latest = new Map(lemmatised.map((word) => [`${word.form}\t${word.upos}`, word]))
    const wrong = [...latest.values()].filter((word) => word.lemma !== byRule(word))
    return {
      ...Tagger.learn(sentences, epochs, training, earlier),
      lemmas: wrong.map(({ form, upos, lemma }) => [form, upos, lemma]),
    }
  }

  /** Over an earlier tagger, it gives only what is to be added. */
  private static learn(
    sentences: readonly (readonly TaggedWord[])[],
    epochs: number,
    training: Training,
    earlier: StoredTagger | null,
  ): Omit<StoredTagger, 'lemmas'> {
    const { tags, targets } = tagTargets(sentences, earlier?.tags)
    const tagSet = new TagSet(tags)
    const known = wordsOf(earlier?.lexicon ?? [])
    const counts = new Map<string, Map<number, number>>()
    /** The lexicon has UPOS and XPOS, so it needs both. */
    const lexicalTag = ([first, ...others]: number[]): number | undefined => {
      const tag = tagSet.chosen[first]?.tag
      return others.every((other) => tagSet.chosen[other].tag === tag) ? tag : undefined
    }
    sentences.forEach((words, index) =>
      words.forEach(({ form }, position) => {
        const tag = lexicalTag(targets[index][position])
        if (tag === undefined) return
        const byTag = counts.get(featureForm(form)) ?? new Map<number, number>()
        counts.set(featureForm(form), byTag.set(tag, (byTag.get(tag) ?? 0) + 1))
      }),
    )
    const knowledge = (leftOut?: number) => (word: string) => known.get(word) ?? knowledgeOf(counts.get(word), leftOut)
    // Each token is left out of what is known about its word, so that rare words train the model for unseen ones.
    const examples = sentences.map((words, index) => ({
      gold: targets[index],
      wasSure: new Uint8Array(words.length),
      sentence: new TaggerSentence(
        words.map(({ form }) => form),
        (form, position) => wordAtoms(form, knowledge(), knowledge(lexicalTag(targets[index][position]))),
      ),
    }))

    const trainer = new LogisticTrainer(tagSet.attributeCount, RATE)
    const scorer = earlier ? layered(new SparseRows(earlier.rows), trainer, tagSet.attributeCount) : trainer
    const tagger = new Tagger(tagSet, known, scorer, () => BLANK)
    const { features, attributeScores: gradient, probabilities } = tagger
    forEachEpoch(examples, epochs, training, ({ sentence, gold, wasSure }, epoch) => {
      const history: ChosenTag[] = []
      gold.forEach((right, position) => {
        // A word that taught nothing last time is left out once, which saves about a third of the work.
        if (wasSure[position]) {
          wasSure[position] = 0
          history.push(tagSet.chosen[right[0]])
          return
        }
        const count = training.random.dropOut(features, sentence.extract(position, history, features), DROPOUT)
        tagger.scoreTags(count)
        const best = softmax(probabilities)
        // From the second epoch it goes on from its own mistakes, as it must in use.
        history.push(tagSet.chosen[epoch > 0 || right.length !== 1 ? best : right[0]])
        const total = right.reduce((sum, tag) => sum + probabilities[tag], 0)
        wasSure[position] = Number(total > SURE && right.length === 1)
        if (total > SURE || right.length === 0) return
        gradient.fill(0)
        for (const tag of right)
          tagSet.addToAttributes(tag, total > 0 ? probabilities[tag] / total : 1 / right.length, gradient)
        for (let other = 0; other < probabilities.length; other++) {
          if (probabilities[other] > 0.002) tagSet.addToAttributes(other, -probabilities[other], gradient)
        }
        trainer.update(features, count, gradient)
      })
    })

    const lexicon = [...counts]
      .filter(([word]) => !known.has(word))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([word, byTag]): [string, number, number] => {
        const { tags, commonest } = knowledgeOf(byTag)
        return [word, tags, commonest]
      })
    return { tags: tagSet.tags.slice(earlier?.tags.length), lexicon, rows: trainer.freeze(SMALLEST_WEIGHT) }
  }

  knows(form: string): boolean {
    return this.lexicon.has(featureForm(form))
  }

  get tags(): WholeTag[] {
    return this.tagSet.tags
  }

  /** By word, the probability of each of `tags`, given those that it chose to the left. */
  distributions(forms: readonly string[]): Float32Array[] {
    const [sentence, history] = [new TaggerSentence(forms, this.atomsIn(forms)), [] as ChosenTag[]]
    return forms.map((_, position) => {
      this.scoreTags(sentence.extract(position, history, this.features))
      history.push(this.tagSet.chosen[softmax(this.probabilities)])
      return this.probabilities.slice()
    })
  }

  values(field: TagPart): string[] {
    return this.tagSet.values(field)
  }

  /** Fixed fields stay as they are, and the others are chosen to go with them. */
  tag(forms: readonly string[], fixed: readonly (Partial<Tags> | undefined)[] = []): TaggerResult[] {
    const { tagSet, probabilities } = this
    const sentence = new TaggerSentence(forms, this.atomsIn(forms))
    const history: ChosenTag[] = []
    return forms.map((form, position) => {
      this.scoreTags(sentence.extract(position, history, this.features))
      const { tag, upos, xpos, feats, confidence, uposChoices } = tagSet.choose(probabilities, fixed[position])
      history.push(tagSet.chosen[tag])
      const lemma = fixed[position]?.lemma ?? this.lemmaOf({ form, upos, xpos, feats })
      return { form, lemma, upos, xpos, feats, confidence, uposChoices }
    })
  }

  private scoreTags(featureCount: number): void {
    this.scorer.score(this.features, featureCount, this.attributeScores)
    this.tagSet.scoreTags(this.attributeScores, this.probabilities)
  }
}

/** Tags that make up under a twentieth of a word's tokens are mostly slips, and would only split its class. */
function knowledgeOf(byTag: Map<number, number> | undefined, leftOut?: number): WordKnowledge {
  if (!byTag) return UNSEEN
  const counts = [...byTag]
    .map(([tag, count]) => [tag, count - Number(tag === leftOut)])
    .filter(([, count]) => count > 0)
  const total = counts.reduce((sum, [, count]) => sum + count, 0)
  if (total === 0) return UNSEEN
  const [commonest] = counts.reduce((best, entry) => (entry[1] > best[1] ? entry : best))
  return {
    tags: counts.reduce((set, [tag, count]) => (count * 20 >= total ? set ^ tag : set), total < 3 ? 1 : 0),
    commonest,
  }
}
