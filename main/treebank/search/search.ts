/** A search in either kind of tree: which parts of a sentence match a pattern, and what a replacement makes of them. */
import { HeadFinder, type HeadRules } from '../../../common/constituency/heads'
import type { Content } from '../../../common/content'
import { UserError } from '../../../common/errors'
import type { Replacement } from '../../../common/queue'
import type { TreeKind } from '../../../common/tree-kinds'
import { bracketQuery } from './bracket-query'
import { grewQuery, type GrewOptions } from './grew'
import { hitAt, hitsByPart, placeOf, WHOLE, type Hit } from './hits'
import type { Binding, Clue, Query, Rewriter } from './query'
import { ownerOfArc, replacementFor } from './replacement'
import { checkPatternLength } from './scanner'

/** `commands` are Grew's for dependencies, and a Tsurgeon script for brackets. */
export interface SearchRequest extends GrewOptions {
  pattern: string
  /** Which of the pattern's names marks a hit. By default it is the first. */
  node?: string
  replacement?: Replacement
  /** Gives a hit for each matching, and not one for each part. */
  isByMatching?: boolean
  headRules: HeadRules
}

export interface Search {
  clues: Clue[]
  advice?: string
  rewriter?: Rewriter
  /** With a replacement it gives only what would change or is refused. With a slow pattern it may never return. */
  hitsIn(sentence: Content): Hit[]
}

const QUERY_READERS: { [Kind in TreeKind]: (request: SearchRequest) => Query<Kind> } = {
  constituency({ pattern, headRules, commands, cluster, whether, basic }) {
    if (cluster || whether || basic) throw new UserError('clusters and basic arcs are only for dependency trees')
    return bracketQuery(pattern, new HeadFinder(headRules), commands)
  },
  dependency: ({ pattern, ...options }) => grewQuery(pattern, options),
}

/** The anchor is no word, so a hit there goes to the next word of its matching, if there is one. */
function hitPartOf(trees: TreeKind, name: string | undefined): (binding: Binding) => number | undefined {
  return (binding) => {
    const part = name === undefined ? WHOLE : binding.get(name)
    return trees === 'dependency' && part === WHOLE
      ? ([...binding.values()].find((own) => own !== WHOLE) ?? WHOLE)
      : part
  }
}

function finding(trees: TreeKind, query: Query, name: string | undefined): Search['hitsIn'] {
  const partOf = hitPartOf(trees, name)
  return (sentence) => {
    const hits = hitsByPart(sentence, query.matches(sentence), partOf)
    const anchor = trees === 'dependency' && hits.size > 1 ? hits.get(WHOLE) : undefined
    // The anchor matches `X []` in every sentence, and is not worth a hit beside the words. Its matchings still count.
    const listed = [...hits.values()].filter((hit) => hit !== anchor)
    if (anchor) listed[0].matchings = (listed[0].matchings ?? 0) + (anchor.matchings ?? 0)
    return listed
  }
}

function listingMatchings(trees: TreeKind, query: Query, name: string | undefined): Search['hitsIn'] {
  const partOf = hitPartOf(trees, name)
  const nodes = query.names.filter((own) => !query.arcs?.some((arc) => arc.name === own))
  return (sentence) =>
    [...query.matches(sentence)].map((binding) => ({
      ...hitAt(sentence, partOf(binding) ?? WHOLE, binding),
      clusters: binding.cluster && [{ values: binding.cluster, matchings: 1 }],
      places: Object.fromEntries(
        nodes.filter((own) => binding.has(own)).map((own) => [own, placeOf(sentence, binding.get(own) as number)]),
      ),
    }))
}

function rewriting(trees: TreeKind, rewriter: Rewriter, name: string | undefined): Search['hitsIn'] {
  const partOf = hitPartOf(trees, name)
  return (sentence) =>
    rewriter
      .steps(sentence, () => true)
      .map(({ number, binding, result, refusal }) => ({
        ...hitAt(sentence, partOf(binding) ?? WHOLE, binding),
        ...(result ? { change: { title: result.title, step: number } } : { refusal }),
      }))
}

/**
 * A field is set in the basic tree. `X -[1=obj]-> Y` also matches the enhanced arc to a second conjunct, whose own label
 * is `conj`. So unless the pattern speaks of enhanced arcs, a hit must also be one without them.
 */
function setting(
  trees: TreeKind,
  query: Query,
  name: string,
  request: SearchRequest & { replacement: Replacement },
): Search['hitsIn'] {
  const fixFor = replacementFor(trees, request.replacement)
  const isGuarded = query.arcs && !request.basic && !/\bE:|\benhanced\b/.test(request.pattern)
  const basic = isGuarded ? (grewQuery(request.pattern, { basic: true }) as Query) : null
  const isPhrase = /\S\s+\S/.test(request.pattern)
  // The anchor is a slip worth telling of only where the pattern has put a word beside it.
  const partOf = (binding: Binding): number | undefined =>
    (binding.stretch && !isPhrase) || [...binding.values()].every((part) => part === WHOLE)
      ? undefined
      : binding.get(name)
  return (sentence) => {
    const stretches = new Set<number | undefined>()
    const hits = hitsByPart(sentence, query.matches(sentence), (binding) => {
      if (binding.stretch) stretches.add(partOf(binding))
      return partOf(binding)
    })
    const inBasicTree = basic && hits.size > 0 ? hitsByPart(sentence, basic.matches(sentence), partOf) : hits
    return [...hits].flatMap(([part, { note, marked, emptyNode, part: shown }]): Hit[] => {
      const hit = { part: shown, note, marked, emptyNode }
      if (stretches.has(part)) return [{ ...hit, refusal: 'this is more than one word' }]
      if (part === WHOLE) return hits.size > 1 ? [] : [{ ...hit, refusal: `${name} stands for no word or node here` }]
      if (part < WHOLE) return [{ ...hit, refusal: 'an empty node can only be changed by commands' }]
      const fix = fixFor(sentence.annotation, part)
      if (!fix) return []
      return [
        inBasicTree.has(part) ? { ...hit, fix } : { ...hit, refusal: 'it matches only by way of an enhanced arc' },
      ]
    })
  }
}

function readerOfHits(trees: TreeKind, query: Query, request: SearchRequest): Search['hitsIn'] {
  const [{ node, replacement, cluster, whether, isByMatching }, { names, rewriter }] = [request, query]
  if (node && !names.includes(node))
    throw new UserError(
      `the pattern has no ${node}; ${names.length > 0 ? `its names are ${names.join(', ')}` : 'it names no word'}`,
    )
  if (replacement && rewriter) throw new UserError('give either commands or a field to set, not both')
  if ((replacement || rewriter) && (cluster || whether)) throw new UserError('a replacement cannot be clustered')
  const name = node || names.at(0)
  if (rewriter) return rewriting(trees, rewriter, name)
  if (!replacement) return (isByMatching ? listingMatchings : finding)(trees, query, name)
  if (!name) throw new UserError('the pattern names no word to change')
  const target = !node && replacement.field === 'deprel' ? ownerOfArc(query) : name
  return setting(trees, query, target, { ...request, replacement })
}

/** Throws a `UserError` if the pattern, the name or the replacement does not suit this kind of tree. */
export function prepareSearch(trees: TreeKind, request: SearchRequest): Search {
  checkPatternLength(request.pattern)
  if (request.pattern.trim() === '') throw new UserError('the pattern is empty')
  const query = QUERY_READERS[trees](request) as Query
  return {
    clues: query.clues,
    advice: query.advice,
    rewriter: query.rewriter,
    hitsIn: readerOfHits(trees, query, request),
  }
}
