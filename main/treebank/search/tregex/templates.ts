/** The trees that a script writes out: `(NP=subject (-NONE- *))`, or `(VP (RB not) VP@)` with a foot. */
import { LIMITS } from '../../../../common/limits'
import type { Cursor } from './cursor'

export interface Template {
  label: string
  name?: string
  isFoot: boolean
  isBracket: boolean
  children: Template[]
}

const LABEL = /(?:\\\S|[^\s()[\]])+/y
const PARTS = /^((?:\\.|[^\\])*?)(@?)(?:=([^=@\\]+))?(@?)$/

export const templatesIn = (template: Template): Template[] => [template, ...template.children.flatMap(templatesIn)]

function readNode(cursor: Cursor, depth: number): Template {
  if (depth > LIMITS.patternDepth) cursor.fail(`the tree nests deeper than the limit of ${LIMITS.patternDepth}`)
  const isBracket = cursor.take(/\(/y) !== null
  const from = isBracket ? cursor.at : cursor.skipBlanks()
  const written =
    cursor.takeHere(LABEL)?.[0] ?? (isBracket ? '' : cursor.fail(depth ? 'expected )' : 'expected a tree'))
  const [, label, footBefore, name, footAfter] = PARTS.exec(written) ?? cursor.fail('this label ends in \\', from)
  if (/^\d/.test(name ?? '')) cursor.fail('a name cannot start with a digit; write \\= for an = in a label', from)
  const children: Template[] = []
  while (isBracket && !cursor.take(/\)/y)) children.push(readNode(cursor, depth + 1))
  const isFoot = Boolean(footBefore || footAfter)
  if (isFoot && children.length > 0) cursor.fail('a foot cannot have children', from)
  return { label: label.replace(/\\(.)/g, '$1'), name, isFoot, isBracket, children }
}

/** Where a foot is `implied`, a lone label is its own foot. */
export function readTemplate(cursor: Cursor, foot: 'none' | 'needed' | 'implied'): Template {
  const from = cursor.skipBlanks()
  const template = readNode(cursor, 0)
  if (foot === 'implied' && template.children.length === 0) template.isFoot = true
  const feet = templatesIn(template).filter(({ isFoot }) => isFoot).length
  if (foot === 'none' && feet > 0) cursor.fail('this tree can have no foot; write \\@ for an @ in a label', from)
  if (foot !== 'none' && feet !== 1) cursor.fail('this tree needs exactly one foot, which is marked with @', from)
  return template
}
