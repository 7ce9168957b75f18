/** Grew's commands for features and arcs. They change a graph in place, and nothing here checks that it stays a tree. */
import { UserError } from '../../../../common/errors'
import type { Scanner } from '../scanner'
import { featureOf, isFixed, itemNamesOf, setFeature } from './features'
import { isBasic, isEdge, link, nameOfNode, unlink, type Edge, type Node } from './graph'
import { labelOf, partsOf, type LabelParts } from './labels'
import { checkUse, type Bound, type Scope, type Use } from './names'
import { readName } from './operands'
import {
  grewScanner,
  keyword,
  NAME,
  readLabelFeature,
  readLabelTest,
  readValue,
  REFERENCE,
  seesLabelFeatures,
  takeExpression,
  takeQuoted,
} from './tokens'

export interface Run {
  bound: Bound
  /** The names of the features that the project has in FEATS. */
  usedInFeats: ReadonlySet<string>
  /** The labels that commands are putting together. They need to be whole only when the last command is done. */
  drafts: Map<Edge, LabelParts>
}

export type Commands = (bound: Bound, usedInFeats: ReadonlySet<string>) => void
type Command = (run: Run) => void
type Value = (run: Run) => string

const WOULD_CHANGE_WORDS = keyword('add_node|del_node|unorder|insert')

const nodeIn = ({ bound }: Run, name: string): Node => bound.get(name) as Node

function relabel({ drafts }: Run, edge: Edge, parts: LabelParts): void {
  drafts.set(edge, parts)
  if (parts.get('1')) edge.label = labelOf(parts)
}

function set(run: Run, name: string, feature: string, value: string | undefined): void {
  const thing = run.bound.get(name) as Node | Edge
  if (!isEdge(thing) && feature !== 'deprel') return setFeature(thing, feature, value, run.usedInFeats)
  const edge = isEdge(thing) ? thing : thing.incoming.find(isBasic)
  if (!edge) throw new UserError(`${nameOfNode(thing as Node)} has no arc to label`)
  if (feature === 'label' || feature === 'deprel') return relabel(run, edge, partsOf(value ?? ''))
  const parts = run.drafts.get(edge) ?? partsOf(edge.label)
  if (value === undefined) parts.delete(feature)
  else parts.set(feature, value)
  relabel(run, edge, parts)
}

class CommandReader {
  private readonly scope: Scope

  constructor(
    private readonly scanner: Scanner,
    { nodes, edges }: Scope,
  ) {
    this.scope = { nodes, edges: [...edges] }
  }

  command(): Command {
    const { scanner } = this
    const barred = scanner.peek(WOULD_CHANGE_WORDS)?.[0]
    if (barred) scanner.fail(`${barred} is refused, as a replacement never adds, removes or moves a word`)
    if (scanner.peek(REFERENCE)) return this.assignment()
    const [word] = scanner.expect(
      keyword('add_edge|del_edge|del_feat|shift_in|shift_out|shift|append_feats|prepend_feats'),
      'X.feature = …, add_edge, del_edge, del_feat, shift, shift_in, shift_out, append_feats or prepend_feats',
    )
    if (word === 'add_edge') return this.addEdge()
    if (word === 'del_edge') return this.deleteEdge()
    if (word.startsWith('shift')) return this.shift(word)
    if (word !== 'del_feat') return this.copyFeatures(word === 'append_feats')
    const { name, feature } = this.target()
    return (run) => set(run, name, feature, undefined)
  }

  private name(as: Use['as']): string {
    const use = readName(this.scanner, as)
    checkUse(this.scanner, this.scope, use)
    return use.name
  }

  private reference(): { name: string; feature: string; at: number } {
    const at = this.scanner.position
    const [, name, feature] = this.scanner.expect(REFERENCE, 'a feature, as in X.Case')
    checkUse(this.scanner, this.scope, { name, feature, at })
    return { name, feature, at }
  }

  private target(): { name: string; feature: string } {
    const { name, feature, at } = this.reference()
    const isMeasured = this.scope.edges.includes(name) && (feature === 'length' || feature === 'delta')
    if (isFixed(feature) || isMeasured || feature === '__RAW_MISC__')
      this.scanner.fail(
        `${feature} cannot be set${/form$/.test(feature) ? ', as a replacement never changes a word' : ''}`,
        at,
      )
    return { name, feature }
  }

  private copiedValue(): Value {
    const { name, feature } = this.reference()
    return ({ bound }) => {
      const thing = bound.get(name) as Node | Edge
      const value = featureOf(thing, feature)
      if (value !== undefined) return value
      throw new UserError(`${isEdge(thing) ? `the arc ${thing.label}` : nameOfNode(thing)} has no ${feature}`)
    }
  }

  /** A value may be cut as in Python: `X.form[1:-1]`. */
  private term(): Value {
    const { scanner } = this
    const text = scanner.peek(REFERENCE)
      ? undefined
      : (takeQuoted(scanner) ?? scanner.expect(/[^\s,;|[\]{}="<>%+*]+/, 'a value')[0])
    const whole = text === undefined ? this.copiedValue() : () => text
    if (!scanner.peek(/\[/)) return whole
    const [, ...ends] = scanner.expect(/\[\s*(-?\d+)?\s*:\s*(-?\d+)?\s*\]/, 'a slice, such as [1:] or [:-2]')
    const [start, end] = ends.map((written) => (written ? Number(written) : undefined))
    return (run) => [...whole(run)].slice(start, end).join('')
  }

  private assignment(): Command {
    const { name, feature } = this.target()
    this.scanner.expect(/=/, '=')
    const terms = [this.term()]
    while (this.scanner.take(/\+/)) terms.push(this.term())
    return (run) => set(run, name, feature, terms.map((term) => term(run)).join(''))
  }

  /** Reads a label up to the end of its arrow. */
  private label(): (run: Run) => LabelParts {
    const { scanner } = this
    const parts: [string, Value][] = []
    const label = seesLabelFeatures(scanner) ? '' : readValue(scanner, true)
    while (!label && (parts.length === 0 || scanner.take(/,/))) {
      const feature = readLabelFeature(scanner)
      scanner.expect(/=/, '=')
      const text = scanner.peek(REFERENCE) ? undefined : readValue(scanner, true)
      parts.push([feature, text === undefined ? this.copiedValue() : () => text])
    }
    scanner.expect(/\]->/, ']->')
    return (run) => (label ? partsOf(label) : new Map(parts.map(([feature, value]) => [feature, value(run)])))
  }

  private addEdge(): Command {
    const { scanner, scope } = this
    const at = scanner.position
    const name = scanner.take(new RegExp(String.raw`(${NAME.source})\s*:`, 'u'))?.[1]
    if (name && [...scope.nodes, ...scope.edges].includes(name)) scanner.fail(`the name ${name} is taken`, at)
    const from = this.name('node')
    const label = name && scanner.take(/->/) ? () => new Map() : scanner.expect(/-\[/, '-[ and a label') && this.label()
    const to = this.name('node')
    if (name) scope.edges.push(name)
    return (run) => {
      const edge = link({ from: nodeIn(run, from), to: nodeIn(run, to), label: '' })
      relabel(run, edge, label(run))
      if (name) run.bound.set(name, edge)
    }
  }

  private deleteEdge(): Command {
    const { scanner } = this
    if (!scanner.peek(new RegExp(String.raw`${NAME.source}\s*-`, 'u'))) {
      const name = this.name('edge')
      return ({ bound }) => unlink(bound.get(name) as Edge)
    }
    const from = this.name('node')
    scanner.expect(/-\[/, '-[ and a label')
    const [parts, to] = [this.label(), this.name('node')]
    return (run) => {
      const label = labelOf(parts(run))
      for (const edge of nodeIn(run, from).outgoing)
        if (edge.to === nodeIn(run, to) && edge.label === label) unlink(edge)
    }
  }

  /** Reads `X ==> Y` or `X =[…]=> Y`. */
  private transfer<Filter>(readFilter: () => Filter): [from: string, filter: Filter | undefined, to: string] {
    const { scanner } = this
    const from = this.name('node')
    const filter = scanner.expect(/==>|=\[/, '==> or =[')[0] === '=[' ? readFilter() : undefined
    if (filter) scanner.expect(/\]=>/, ']=>')
    return [from, filter, this.name('node')]
  }

  /** An arc between two of the pattern's nodes stays. So does the enhanced copy of a basic arc, which will follow it. */
  private shift(word: string): Command {
    const [from, labels, to] = this.transfer(() => readLabelTest(this.scanner))
    return (run) => {
      const [source, target] = [nodeIn(run, from), nodeIn(run, to)]
      const matched = this.scope.nodes.map((name) => nodeIn(run, name))
      const edges = [...(word === 'shift_out' ? [] : source.incoming), ...(word === 'shift_in' ? [] : source.outgoing)]
      const wanted = edges.filter(
        ({ from, to, label }) => !(matched.includes(from) && matched.includes(to)) && labels?.has(label) !== false,
      )
      const isMirror = (edge: Edge): boolean =>
        !isBasic(edge) && wanted.some((other) => isBasic(other) && other.from === edge.from && other.to === edge.to)
      for (const edge of wanted.filter((own) => !isMirror(own))) {
        unlink(edge)
        link(Object.assign(edge, edge.from === source ? { from: target } : { to: target }))
      }
    }
  }

  private copyFeatures(isAppended: boolean): Command {
    const { scanner } = this
    const separator = takeQuoted(scanner) ?? ''
    const [from, names, to] = this.transfer(() => takeExpression(scanner) ?? scanner.fail('expected an expression'))
    return (run) => {
      for (const feature of itemNamesOf(nodeIn(run, from))) {
        if (feature === 'wordform' || names?.test(feature) === false) continue
        const values = (isAppended ? [to, from] : [from, to]).flatMap(
          (name) => featureOf(nodeIn(run, name), feature) ?? [],
        )
        if (values.length > 0) set(run, to, feature, values.join(separator))
      }
    }
  }
}

function readUntil(scanner: Scanner, scope: Scope, end: RegExp): Commands {
  const reader = new CommandReader(scanner, scope)
  const commands: Command[] = []
  while (!scanner.peek(end)) {
    if (scanner.take(/;/)) continue
    if (scanner.isDone) scanner.fail('expected }')
    commands.push(reader.command())
  }
  if (commands.length === 0) scanner.fail('expected a command')
  scanner.take(end)
  return (bound, usedInFeats) => {
    const run: Run = { bound: new Map(bound), usedInFeats, drafts: new Map() }
    for (const command of commands) command(run)
    for (const [edge, parts] of run.drafts) if (edge.to.incoming.includes(edge)) edge.label = labelOf(parts)
  }
}

/** Reads `commands { … }`. */
export function readCommands(scanner: Scanner, scope: Scope): Commands {
  scanner.expect(keyword('commands'), 'commands')
  scanner.expect(/\{/, '{')
  return readUntil(scanner, scope, /\}/)
}

/** For commands that are given apart from their request, with `commands { }` around them or without. */
export function readCommandText(text: string, scope: Scope): Commands {
  const scanner = grewScanner(text, 'commands')
  const commands = scanner.peek(/commands\s*\{/) ? readCommands(scanner, scope) : readUntil(scanner, scope, /$/)
  if (!scanner.isDone) scanner.fail('expected nothing after the commands')
  return commands
}
