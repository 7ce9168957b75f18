/** A project's sentences as bracket text. */
import { newAnnotation, type Annotation } from '../../../common/constituency/annotation'
import { fullLabel, placeholderTree, type Tree } from '../../../common/constituency/tree'
import type { Content } from '../../../common/content'
import { sameValue } from '../../../common/edit'
import { UserError } from '../../../common/errors'
import type { SentenceSheet } from '../../../common/views'
import { patchBrackets } from '../../treebank/formats/bracket-patch'
import {
  readBrackets,
  writeBrackets,
  type BracketedSentence,
  type SourceSentence,
} from '../../treebank/formats/brackets'
import type { LabelSet } from '../../treebank/validation/label-set'
import { treeFaults } from '../../treebank/validation/validate'

type Sentence = Content<'constituency'>

export function fromBrackets({ words, tree, source }: SourceSentence): Sentence {
  return { text: words.join(' '), words, annotation: newAnnotation(tree), source }
}

/**
 * An unchanged tree is written as its source text. An edited one keeps the source's spellings, and its layout wherever
 * the tree is unchanged.
 */
function textOf({ words, annotation, source }: Sentence, layout: 'line' | 'indented'): string {
  const tree = annotation.nodes.length > 0 || words.length === 0 ? annotation : placeholderTree(words.length)
  if (!source) return writeBrackets({ words, tree }, layout)
  if (source.fault) return source.text
  const [original] = readBrackets(source.text, 'source')
  // A sentence that was typed in has its neighbours' outer bracket and an ID node, whatever tree it gets.
  const frame = source.isFromText && {
    wrapper: original.tree.wrapper,
    empties: tree.empties.length > 0 ? tree.empties : original.tree.empties,
  }
  const edited = { ...original, tree: { ...tree, ...frame } }
  if (layout === 'indented' && !/[\r\n]/.test(source.text)) return writeBrackets(edited, layout)
  return writeBrackets(edited) === writeBrackets(original) ? source.text : patchBrackets(source.text, edited)
}

export function bracketsOf(sentence: Sentence): string {
  const { before = '', after = '\n' } = sentence.source ?? {}
  return before + textOf(sentence, 'line') + after
}

export function bracketSheet(sentence: Sentence, labels: LabelSet): Omit<SentenceSheet, 'opinion'> {
  const faults = treeFaults({ words: sentence.words, tree: sentence.annotation }, labels)
  return { raw: textOf(sentence, 'indented'), faults, rows: [], comments: [] }
}

/**
 * The raw view shows the tree indented, so the typed tree is patched into the source text to keep the file's layout.
 */
export function withRawBrackets({ source, text, words }: Sentence, raw: string): Sentence {
  const trees = [...readBrackets(raw, 'Line')]
  if (trees.length !== 1) throw new UserError(`There must be one tree here, not ${trees.length}.`)
  const read = fromBrackets(trees[0])
  const own = source && {
    before: source.before,
    after: source.after,
    text: source.fault ? raw.trim() : patchBrackets(source.text, trees[0]),
  }
  return { ...read, text: sameValue(words, read.words) ? text : read.text, source: own }
}

/** Refuses a tree that would not come back from a file as it is, with the same words and nodes. */
export function checkWritable(words: string[], tree: Annotation): void {
  const outline = ({ nodes }: Tree): unknown => nodes.map((node) => [fullLabel(node), node.start, node.end])
  let trees: BracketedSentence[]
  try {
    trees = [...readBrackets(writeBrackets({ words, tree }), 'tree')]
  } catch {
    trees = []
  }
  if (trees.length !== 1) throw new UserError('The brackets of that empty element do not pair up.')
  if (!sameValue(trees[0].words, words)) {
    throw new UserError('That would change the sentence’s words. Empty elements, and only they, are tagged -NONE-.')
  }
  if (!sameValue(outline(trees[0].tree), outline(tree))) throw new UserError('That tree cannot be written as brackets.')
}
