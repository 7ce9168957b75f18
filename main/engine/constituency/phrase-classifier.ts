/** A logistic classifier of a finished tree's phrases, which reads their heads, their children and their places. */
import { forEachPhrase, type HeadFinder, type Phrase } from '../../../common/constituency/heads'
import type { Constituent } from '../../../common/constituency/tree'
import { hashText } from '../fitting/hashing'
import { LogisticTrainer, softmax } from '../fitting/logistic'
import { forEachEpoch, type Training } from '../fitting/random'
import type { StoredRows } from '../fitting/sparse-rows'
import { Templates } from '../fitting/templates'

const EPOCHS = 6
const RATE = 0.3
const DROPOUT = 0.15
const SMALLEST_WEIGHT = 0.03

// prettier-ignore
const ATOMS = [
  'label', 'word', 'tag', 'first', 'last', 'inner', 'innerTag', 'rule', 'size', 'before', 'after', 'side',
  'parent', 'parentWord', 'parentTag', 'grandparent',
]
const templates = new Templates(
  ATOMS,
  `label, label parent, label parent side, label parent grandparent, label parent before after, label parent before,
   label parent after, label word, label word parent, label word side, label tag parent, label first, label last,
   label first parent, label inner, label word inner, label word innerTag, label word innerTag parent, label rule,
   label rule parent, label size parent, label parentWord, label parentWord before, label parentWord word,
   label parentWord tag, label parentTag parent word, label parentTag before`,
)

/** The features of each phrase, by its index among the nodes. */
export function phraseFeatures(
  heads: HeadFinder,
  words: readonly string[],
  nodes: readonly Constituent[],
): [node: number, features: Int32Array][] {
  const rows: [number, Int32Array][] = []
  const word = (at: number): string => words[at].toLowerCase().replace(/\d/g, '0')
  forEachPhrase(heads.phrasesOf(nodes, words.length), (parent, grandparent) =>
    parent.children.forEach((phrase, at) => {
      if (phrase.isTag) return
      const inner: Phrase = phrase.children[phrase.headChild + 1] ?? phrase
      // prettier-ignore
      const values = [
        phrase.label, word(phrase.head), phrase.headTag, word(phrase.start), word(phrase.end - 1), word(inner.head), inner.headTag,
        phrase.children.map(({ label }) => label).join(' '), Math.min(phrase.end - phrase.start, 5), parent.children[at - 1]?.label,
        parent.children[at + 1]?.label, Math.sign(at - parent.headChild), parent.label, word(parent.head), parent.headTag, grandparent?.label,
      ]
      values.forEach((value, atom) => (templates.values[atom] = hashText(`${atom} ${value}`)))
      const features = new Int32Array(templates.count)
      templates.extract(features)
      rows.push([phrase.index, features])
    }),
  )
  return rows
}

/** An example whose gold class is -1 teaches nothing. */
export function trainPhraseClassifier(
  examples: readonly { features: Int32Array; gold: number }[],
  classes: number,
  training: Training,
): StoredRows {
  const trainer = new LogisticTrainer(classes, RATE)
  const [kept, scores] = [new Int32Array(templates.count), new Float32Array(classes)]
  forEachEpoch(examples, EPOCHS, training, ({ features, gold }) => {
    if (gold < 0) return
    kept.set(features)
    const count = training.random.dropOut(kept, kept.length, DROPOUT)
    trainer.score(kept, count, scores)
    softmax(scores)
    for (let own = 0; own < scores.length; own++) scores[own] = Number(own === gold) - scores[own]
    trainer.update(kept, count, scores)
  })
  return trainer.freeze(SMALLEST_WEIGHT)
}
