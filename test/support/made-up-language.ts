/** A small treebank of a language that nobody speaks, in a scheme of its own: subject, object, verb. */
import { Random } from '../../main/engine/fitting/random'

const NOUNS = ['kwoxo', 'ŋaax', 'bëqqi', 'jolmu', 'zuxxa', 'fëtpo', 'qiiru', 'mbaxu']
const VERBS = ['xëjna', 'woqna', 'ñurna', 'pexna']
const ADJECTIVES = ['ruuxi', 'qëmxi', 'sofxi']

/** Each is a list of phrases, and a phrase has a label and its tagged words with the head last. */
function clauses(count) {
  const random = new Random(1)
  const one = (list) => list[Math.floor(random.next() * list.length)]
  const noun = (ending) => [...(random.next() < 0.5 ? [[one(ADJECTIVES), 'A']] : []), [one(NOUNS) + ending, 'N']]
  return Array.from({ length: count }, () => [
    { label: 'actor', words: noun('') },
    { label: 'patient', words: noun('ko') },
    { label: 'main', words: [[one(VERBS), 'V']] },
  ])
}

/** In the sentence numbered `slipAt`, from 0, the first noun hangs on the second. */
export const madeUpArcs = (count, slipAt = -1) =>
  clauses(count)
    .map((phrases, sentence) => {
      const ends = phrases.map((_, at) => phrases.slice(0, at + 1).flatMap(({ words }) => words).length)
      let id = 0
      const rows = phrases.flatMap(({ label, words }, at) =>
        words.map(([form, tag]) => {
          const own = [sentence === slipAt ? ends[1] : ends[2], ends[2], 0][at]
          const [head, deprel] = ++id < ends[at] ? [ends[at], 'quality'] : [own, label]
          return [id, form, '_', tag, '_', '_', head, deprel, '_', '_'].join('\t')
        }),
      )
      return `${rows.join('\n')}\n\n`
    })
    .join('')

/** In the sentence numbered `slipAt`, the first phrase has the second's label. */
export const madeUpPhrases = (count, slipAt = -1) =>
  clauses(count)
    .map((phrases, sentence) => {
      const written = phrases.map(({ label, words }, at) => {
        const shown = sentence === slipAt && at === 0 ? 'patient' : label
        return `(${shown.toUpperCase()} ${words.map(([form, tag]) => `(${tag} ${form})`).join(' ')})`
      })
      return `(CLAUSE ${written.join(' ')})\n`
    })
    .join('')

export const madeUpText = (count) =>
  clauses(count)
    .map((phrases) => `${phrases.flatMap(({ words }) => words.map(([form]) => form)).join(' ')}\n`)
    .join('')
