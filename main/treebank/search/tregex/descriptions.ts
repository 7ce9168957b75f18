/** What a pattern says of one node's label: `NP|PP`, `@NP`, `/^VB/`, `__`. */
import { escapeWord, unescapeWord } from '../../formats/escapes'
import type { Cursor } from './cursor'
import { compileJavaRegex, type JavaRegex } from './java-regex'
import type { Node } from './nodes'

export type Choice =
  | { kind: 'any' | 'root' }
  | { kind: 'literal'; text: string; word: string }
  /** One that names an escape, such as `-LRB-`, is also tried on a word as a file spells it. */
  | { kind: 'regex'; expression: JavaRegex; namesEscape: boolean }

export interface Description {
  choices: Choice[]
  /** It was written with `@`. */
  byCategory: boolean
}

/** Where a description stands. Outside all brackets a spaced `|` parts patterns, and in `{ }` a `;` parts nodes. */
export interface Surroundings {
  isOutermost: boolean
  isInList: boolean
}

const INNER = String.raw`[^\s()[\]/|@!#%&=?<>~.,$:]`
const INNER_IN_LIST = INNER.replace(':', ':;}')
/** What can follow a relation. If this does not, a `$` or `.` is no relation. */
export const NODE_AHEAD = String.raw`[\s(!@]*(?:[^\s()[\]|@!&=?<>.,$:;}]|=(?!=))`

/**
 * Tregex ends a label at `$`, `.` and the like, and starts none with a digit. Where it would refuse the pattern for
 * that, the label is read as it is meant: `PRP$`, `U.S.`, `1,000`, `?`.
 */
const literalToken = (inner: string): RegExp =>
  new RegExp(
    [
      String.raw`(?:${inner}+\$|(?:${inner}+\.)+)(?![-+.,\d]|${NODE_AHEAD})`,
      String.raw`\d+(?:[.,:]\d+)*%?${inner}*`,
      String.raw`(?<=\s)#${inner}+|[?#%:;]+`,
      `${inner}+`,
    ].join('|'),
    'uy',
  )
const [LITERAL, LITERAL_IN_LIST] = [INNER, INNER_IN_LIST].map(literalToken)
const TAG_BEFORE_NAME = /[A-Z]+\$(?==([\p{L}\p{N}_]+))/uy
/** A quotation mark is a word too, so it opens a quotation only if the text in it has no blank at either end. */
const QUOTED = /"(?!\s)([^"\n]*)(?<!\s)"/y
const ESCAPE_NAMED = /[LR][RSC]B|B\\?-|␣|\\\\/
export const RELATION_AHEAD = String.raw`[\s!?([]*(?:[<>$.,:]|==)`
const BAR_BEFORE_LABEL = new RegExp(String.raw`\|(?!${RELATION_AHEAD})`, 'y')

export function readExpression(cursor: Cursor, source: string, from: number, ignoresCase = false): JavaRegex {
  return compileJavaRegex(source, (cause, offset) => cursor.fail(cause, from + offset), ignoresCase)
}

function readChoice(cursor: Cursor, { isInList }: Surroundings, isName: (name: string) => boolean): Choice {
  const from = cursor.skipBlanks()
  if (cursor.sees(/\//y)) {
    const [, source, flag] = cursor.expect(/\/((?:[^/\\\n]|\\.)*)\/(i?)/y, 'a / to end this expression')
    const expression = readExpression(cursor, source, from + 1, flag === 'i')
    return { kind: 'regex', expression, namesEscape: ESCAPE_NAMED.test(source) }
  }
  const quoted = cursor.take(QUOTED)?.[1]
  // In `PRP$=x` the `$` is a relation only if there is an x to refer to.
  const tag = quoted === undefined ? cursor.take(TAG_BEFORE_NAME) : null
  if (tag && isName(tag[1])) cursor.at--
  const text =
    quoted ??
    (tag
      ? cursor.text.slice(from, cursor.at)
      : cursor.expect(isInList ? LITERAL_IN_LIST : LITERAL, 'a label, a word, __ or /an expression/')[0])
  if (quoted === undefined && (text === '__' || text === '_ROOT_')) return { kind: text === '__' ? 'any' : 'root' }
  return { kind: 'literal', text, word: unescapeWord(text) }
}

export function readChoices(cursor: Cursor, surroundings: Surroundings, isName: (name: string) => boolean): Choice[] {
  const choices: Choice[] = []
  do choices.push(readChoice(cursor, surroundings, isName))
  while (surroundings.isOutermost ? cursor.takeHere(BAR_BEFORE_LABEL) : cursor.take(BAR_BEFORE_LABEL))
  return choices
}

/** Tregex cuts a label at the first of these marks, but for one that comes first and its twin, as in `-NONE-`. */
const BASIC_CATEGORY = /^(?:([-=|#^~_[])(?:[^-=|#^~_[]+\1)?)?[^-=|#^~_[]*/

const OPTIONAL_ESCAPES: Record<string, string> = { '[': '-LSB-', ']': '-RSB-', '{': '-LCB-', '}': '-RCB-' }
const spelled = ({ text }: Node): string => escapeWord(text).replace(/[[\]{}]/g, (mark) => OPTIONAL_ESCAPES[mark])

export const labelOf = ({ label }: Node, byCategory: boolean): string =>
  byCategory ? (BASIC_CATEGORY.exec(label) as RegExpExecArray)[0] : label

function isLiteral(
  node: Node,
  label: string,
  { text, word }: Choice & { kind: 'literal' },
  byCategory: boolean,
): boolean {
  if (label === text) return true
  if (node.origin === 'word') return node.text === word
  if (byCategory) return node.category === text
  return text === 'ROOT' && label === '' && node.origin === 'wrapper'
}

/** Gives null if the node does not fit. Otherwise it gives the expression's match, or else the label that fitted. */
export function fit(node: Node, { choices, byCategory }: Description): RegExpExecArray | string | null {
  const label = labelOf(node, byCategory)
  for (const choice of choices) {
    if (choice.kind === 'regex') {
      const { regex } = choice.expression
      const match = regex.exec(label) ?? (choice.namesEscape && node.origin === 'word' && regex.exec(spelled(node)))
      if (match) return match
    } else if (choice.kind === 'literal') {
      if (isLiteral(node, label, choice, byCategory)) return label
    } else if (choice.kind === 'any' || !node.parent) return label
  }
  return null
}
