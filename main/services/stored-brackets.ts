/** A project's sentences as bracket text. */
import type { Annotation } from '../../common/constituency/annotation'
import { fullLabel, placeholderTree, type Tree } from '../../common/constituency/tree'
import { sameValue } from '../../common/edit'
import { UserError } from '../../common/errors'
import { readBrackets, writeBrackets, type BracketedSentence } from '../formats/brackets'
import type { StoredSentence } from '../project/project'

/** A tree that is as it came is given as it came. An edited one keeps its place, its spellings and its kind of layout. */
export function bracketsOf({ words, annotation, source }: StoredSentence<'constituency'>): string {
  if (!source) {
    return `${writeBrackets({ words, tree: annotation.nodes.length > 0 ? annotation : placeholderTree(words.length) })}\n`
  }
  const [original] = readBrackets(source.text, 'source')
  const edited = { ...original, tree: annotation }
  if (writeBrackets(edited) === writeBrackets(original)) return source.before + source.text + source.after
  const lineBreak = /\r\n?|\n/.exec(source.text)?.[0]
  const text = lineBreak ? writeBrackets(edited, 'indented').replaceAll('\n', lineBreak) : writeBrackets(edited)
  return source.before + text + source.after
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
