/** Counts how a project's gold trees treat a phrase's words, a tag's word or an arc's two words. Case is ignored. */
import type { PrecedentSubject } from '../../../common/calls/usage'
import { sameSpan, type Span } from '../../../common/constituency/tree'
import { ROOT } from '../../../common/dependency/tree'
import {
  arcTreatment,
  phraseTreatment,
  tagTreatment,
  type Precedent,
  type Precedents,
  type Treatment,
} from '../../../common/precedents'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import { readGold, type GoldQuery } from './gold-reading'

const MOST_READ = 1000
/** An example has this many words on each side of a marked one. */
const CONTEXT = 3

interface Occurrence {
  treatment: Treatment
  part: number | null
  marked: Span[]
}

const isAlike = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase()
const wordSpan = (index: number): Span => ({ start: index, end: index + 1 })

/** The index tells cases apart, so it is asked for each word's usual spellings. Long words rule out the most. */
function termsOf(words: string[]): string[][] {
  return [...new Set(words)]
    .sort((a, b) => b.length - a.length)
    .map((word) => {
      const lower = word.toLowerCase()
      return [...new Set([word, lower, lower.replace(/^./u, (first) => first.toUpperCase()), word.toUpperCase()])]
    })
}

function spansOf(wanted: string[], words: string[]): Span[] {
  return words.flatMap((_, start) =>
    wanted.every((word, at) => isAlike(words[start + at], word)) ? [{ start, end: start + wanted.length }] : [],
  )
}

function nodesOver(wanted: string[], isTag: boolean, { words, annotation }: StoredSentence): Occurrence[] {
  if (!('nodes' in annotation)) return []
  const { nodes } = annotation
  return spansOf(wanted, words).flatMap((span) => {
    const tag = nodes.findIndex((node) => node.isTag && node.start === span.start)
    if (isTag) return tag < 0 ? [] : [{ treatment: tagTreatment(nodes[tag]), part: tag, marked: [span] }]
    const top = nodes.findIndex((node) => sameSpan(node, span))
    const part = top >= 0 ? top : tag >= 0 ? tag : null
    return [{ treatment: phraseTreatment(nodes, span, words), part, marked: [span] }]
  })
}

/** With a `head`, it gives the arcs between the two words, whichever way they run. */
function arcsOf(word: string, head: string | null, { words, annotation }: StoredSentence): Occurrence[] {
  if (!('words' in annotation)) return []
  return annotation.words.flatMap((own, index) => {
    const above = (own.head ?? ROOT) - 1
    const isAsked = isAlike(words[index], word) && (head === null || isAlike(words[above], head))
    const isReversed = !isAsked && head !== null && isAlike(words[index], head) && isAlike(words[above], word)
    const treatment = (isAsked || isReversed) && arcTreatment(annotation.words, index)
    if (!treatment) return []
    if (isReversed) treatment.detail = `reversed: ${treatment.detail}`
    return [{ treatment, part: index, marked: (above < 0 ? [index] : [index, above]).map(wordSpan) }]
  })
}

/** Of a long phrase, only the ends are quoted. */
function contextOf(words: string[], marked: Span[]): Precedent['example']['context'] {
  const edges = marked.flatMap(({ start, end }) => [start, end - 1])
  const context: Precedent['example']['context'] = []
  words.forEach((word, at) => {
    const text = edges.some((edge) => Math.abs(edge - at) <= CONTEXT) ? word : '…'
    const isMarked = marked.some(({ start, end }) => start <= at && at < end)
    const last = context.at(-1)
    if (last?.isMarked !== isMarked) context.push({ text, isMarked })
    else if (text !== '…' || !last.text.endsWith('…')) last.text += ` ${text}`
  })
  return context
}

export async function precedentsOf(
  project: Project,
  subject: PrecedentSubject,
  options: Pick<GoldQuery, 'except' | 'isWanted'>,
): Promise<Precedents> {
  const count = async (wanted: string[], find: (sentence: StoredSentence) => Occurrence[]): Promise<Precedents> => {
    const found = new Map<string, Precedent>()
    const isCapped = await readGold(project, { terms: termsOf(wanted), most: MOST_READ, ...options }, (sentence) => {
      const { position, words } = sentence
      for (const { treatment, part, marked } of find(sentence)) {
        const key = `${treatment.label}\t${treatment.detail}`
        const known = found.get(key)
        if (known) known.count++
        else found.set(key, { ...treatment, count: 1, example: { position, part, context: contextOf(words, marked) } })
      }
    })
    return {
      found: [...found.values()].sort((a, b) => b.count - a.count),
      isOfWordAlone: false,
      cappedAt: isCapped ? MOST_READ : null,
    }
  }
  if (subject.about === 'phrase') return count(subject.words, (sentence) => nodesOver(subject.words, false, sentence))
  const { word } = subject
  if (subject.about === 'tag') return count([word], (sentence) => nodesOver([word], true, sentence))
  const { head } = subject
  const pair = head === null ? null : await count([word, head], (sentence) => arcsOf(word, head, sentence))
  if (pair?.found.length) return pair
  return { ...(await count([word], (sentence) => arcsOf(word, null, sentence))), isOfWordAlone: pair !== null }
}
