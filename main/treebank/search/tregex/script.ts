/** Reads a Tsurgeon script. docs/tregex.md has the language. */
import { LIMITS } from '../../../../common/limits'
import { Cursor } from './cursor'
import { NAME, type Pattern } from './pattern'
import { readRelabelling, type Reference, type Relabelling } from './relabelling'
import { readTemplate, templatesIn, type Template } from './templates'

/** Beside the named node, or among its children. Places count from 1, or from -1 at the right. */
export interface Position {
  name: string
  place: 'before' | 'after' | number
}

/** A node to copy, by its name, or a tree to build. */
export type Material = string | Template

type Action =
  | { verb: 'delete' | 'prune' | 'coindex'; names: string[] }
  | { verb: 'excise'; top: string; bottom: string }
  | { verb: 'relabel'; name: string; relabelling: Relabelling }
  | { verb: 'insert'; material: Material; position: Position }
  | { verb: 'move' | 'moveprune'; name: string; position: Position }
  | { verb: 'replace'; name: string; materials: Material[] }
  | { verb: 'createSubtree'; template: Template; first: string; last: string }
  | { verb: 'adjoin' | 'adjoinF' | 'adjoinH'; template: Template; name: string }
  | { verb: 'if'; name: string; exists: boolean; operations: Operation[] }

/** `place` says where in the script it stands, for messages. */
export type Operation = Action & { place: string }

const VERBS =
  'relabel, delete, prune, excise, insert, move, moveprune, replace, createSubtree, adjoin, adjoinF, adjoinH, coindex and if'
/** An operation ends with its line, so a line break is no blank. A comment is one. */
const BLANKS = /[^\S\n]*(?:%.*)?[^\S\n]*/y
const END = /\n|\]|$/y
const LONE_NAME = new RegExp(String.raw`(?!\d)${NAME.source}(?![^\s\]$>%])`, 'uy')

class ScriptReader {
  private readonly names: Set<string>
  private depth = 0

  constructor(
    private readonly cursor: Cursor,
    private readonly pattern: Pattern,
  ) {
    this.names = new Set(['match', ...pattern.names])
  }

  read(): Operation[] {
    const { cursor } = this
    const operations: Operation[] = []
    while (!cursor.take(/$/y)) {
      if (cursor.take(/\n/y)) continue
      operations.push(...this.sequence())
      if (!cursor.sees(/\n|$/y))
        cursor.fail('expected the end of the line, as each operation has a line or [ ] of its own')
    }
    return operations.length > 0 ? operations : cursor.fail('expected an operation')
  }

  /** Reads one operation, or several that each stand in `[ ]`. */
  private sequence(): Operation[] {
    const { cursor } = this
    if (++this.depth > LIMITS.patternDepth)
      cursor.fail(`the script nests deeper than the limit of ${LIMITS.patternDepth}`)
    const operations: Operation[] = []
    while (cursor.take(/\[/y)) {
      operations.push(...this.sequence())
      cursor.expect(/\]/y, ']')
    }
    if (operations.length === 0) operations.push({ place: cursor.placeOf(cursor.skipBlanks()), ...this.action() })
    this.depth--
    return operations
  }

  private action(): Action {
    const { cursor } = this
    const { 0: verb, index } = cursor.expect(/[^\s([\]]+/y, 'an operation')
    switch (verb) {
      case 'delete':
      case 'prune':
      case 'coindex':
        return { verb, names: this.untilEnd(() => this.name()) }
      case 'excise':
        return { verb, top: this.name(), bottom: this.name() }
      case 'relabel':
        return { verb, name: this.name(), relabelling: readRelabelling(cursor, this.check) }
      case 'insert': {
        const material = this.material()
        return { verb, position: this.position(), material: this.declaring(material) }
      }
      case 'move':
      case 'moveprune':
        return { verb, name: this.name(), position: this.position() }
      case 'replace':
        return { verb, name: this.name(), materials: this.untilEnd(() => this.material()).map(this.declaring) }
      case 'createSubtree': {
        const [template, first] = [readTemplate(cursor, 'implied'), this.name()]
        return { verb, first, last: cursor.sees(END) ? first : this.name(), template: this.declaring(template) }
      }
      case 'adjoin':
      case 'adjoinF':
      case 'adjoinH': {
        const template = readTemplate(cursor, 'needed')
        return { verb, name: this.name(), template: this.declaring(template) }
      }
      case 'if': {
        const exists = !cursor.take(/not\b/y)
        cursor.expect(/exists\b/y, '“exists” or “not exists”')
        return { verb, exists, name: this.name(), operations: this.sequence() }
      }
      default:
        return cursor.fail(`there is no such operation; there are ${VERBS}`, index)
    }
  }

  private untilEnd<Item>(read: () => Item): Item[] {
    const items = [read()]
    while (!this.cursor.sees(END)) items.push(read())
    return items
  }

  private readonly check = ({ kind, name }: Reference, at: number): void => {
    const known = kind === 'node' ? [...this.names] : this.pattern.variables
    if (known.includes(name)) return
    this.cursor.fail(`no ${kind} is named ${name}${known.length > 0 ? `; the names are ${known.join(', ')}` : ''}`, at)
  }

  private name(): string {
    const { 0: name, index } = this.cursor.expect(NAME, 'the name of a node')
    this.check({ kind: 'node', name }, index)
    return name
  }

  private material(): Material {
    return this.cursor.sees(LONE_NAME) ? this.name() : readTemplate(this.cursor, 'none')
  }

  /** The names in a tree can be used from the next operation on. */
  private readonly declaring = <Own extends Material>(material: Own): Own => {
    if (typeof material !== 'string') for (const { name } of templatesIn(material)) if (name) this.names.add(name)
    return material
  }

  private position(): Position {
    const [written] = this.cursor.expect(/\$[-+]|>-?0*[1-9]\d*/y, 'a position: $+, $-, >1, >2, >-1 and so on')
    const place = written === '$+' ? 'before' : written === '$-' ? 'after' : Number(written.slice(1))
    return { place, name: this.name() }
  }
}

export function readScript(text: string, pattern: Pattern): Operation[] {
  return new ScriptReader(new Cursor(text, 'script', BLANKS), pattern).read()
}
