/** Runs a script's operations on one match. The nodes change in place. */
import { splitLabel } from '../../../../common/constituency/labels'
import { WRAPPER } from '../../../../common/constituency/tree'
import { UserError } from '../../../../common/errors'
import type { Match } from './matcher'
import { adopt, newNode, subtrees, type Node } from './nodes'
import type { Reference } from './relabelling'
import type { Material, Operation, Position } from './script'
import type { Template } from './templates'

/** One run of a script can double the tree with each operation, so growth is checked as it happens. */
const MOST_COPIED = 100_000
/** The editor's commands take no longer label. */
const LONGEST_LABEL = 200

function highestIndex(root: Node): number {
  const indices = subtrees([root]).flatMap(({ label }) => /.((?:[-=]\d{1,9})+)$/.exec(label)?.[1].split(/[-=]/) ?? [])
  return indices.reduce((highest, index) => Math.max(highest, Number(index)), 0)
}

export class Surgeon {
  private readonly named: Map<string, Node>
  private copied = 0
  private current: Operation | null = null

  constructor(
    public root: Node,
    private readonly match: Match,
  ) {
    this.named = new Map([['match', match.top], ...match.nodes])
  }

  run(operations: readonly Operation[]): void {
    for (const operation of operations) this.perform((this.current = operation))
  }

  private perform(operation: Operation): void {
    switch (operation.verb) {
      case 'if':
        if (this.named.has(operation.name) === operation.exists) this.run(operation.operations)
        return
      case 'relabel': {
        const node = this.node(operation.name)
        return this.relabel(node, operation.relabelling(node.label, this.valueOf))
      }
      case 'coindex': {
        const index = highestIndex(this.root) + 1
        for (const node of operation.names.map(this.node)) this.relabel(node, `${node.label}-${index}`)
        return
      }
      case 'delete':
        return operation.names.forEach((name) => this.substitute(this.inTree(name), []))
      case 'prune':
        return operation.names.forEach((name) => this.prune(this.inTree(name)))
      case 'excise': {
        const [top, bottom] = [this.inTree(operation.top), this.inTree(operation.bottom)]
        if (!subtrees([top]).includes(bottom)) this.fail(`${operation.top} is not above ${operation.bottom}`)
        return this.substitute(top, bottom.children)
      }
      case 'insert':
        return this.put(this.make(operation.material), operation.position)
      case 'move':
      case 'moveprune':
        return this.move(operation.name, operation.position, operation.verb === 'moveprune')
      case 'replace':
        return this.substitute(this.inTree(operation.name), operation.materials.map(this.make))
      case 'createSubtree':
        return this.gather(operation.first, operation.last, operation.template)
      default:
        return this.adjoin(operation.verb, this.inTree(operation.name), operation.template)
    }
  }

  private fail(cause: string): never {
    throw new UserError(`${this.current?.place}: ${this.current?.verb} fails, as ${cause}`)
  }

  private readonly node = (name: string): Node =>
    this.named.get(name) ?? this.fail(`this match has no ${name}; put “if exists ${name}” before it`)

  private inTree(name: string): Node {
    const node = this.node(name)
    let top = node
    while (top.parent) top = top.parent
    return top === this.root ? node : this.fail(`${name} is no longer in the tree`)
  }

  private readonly valueOf = ({ kind, name }: Reference): string =>
    kind === 'node'
      ? this.node(name).label
      : (this.match.variables.get(name) ?? this.fail(`this match has no variable ${name}`))

  private relabel(node: Node, label: string): void {
    if (label === node.label) return
    if (label.length > LONGEST_LABEL) this.fail(`a label would grow past ${LONGEST_LABEL} characters`)
    node.label = node.text = label
    node.category = splitLabel(label, node.children[0]?.isBracket === false).label
    if (node.origin === 'word') node.origin = 'new'
  }

  /** A node that is taken out keeps its list of children, so that a later operation can still copy it. */
  private substitute(old: Node, nodes: Node[]): void {
    const { parent } = old
    old.parent = null
    if (parent) {
      const children = parent.children.flatMap((child) => (child === old ? nodes : child))
      adopt(parent, children)
    } else if (nodes.length === 1) {
      this.root = nodes[0]
      this.root.parent = null
    } else this.fail(`it would leave ${nodes.length > 0 ? 'several trees' : 'no tree'}`)
  }

  private prune(node: Node): void {
    let top = node
    while (top.parent?.children.length === 1) top = top.parent
    this.substitute(top, [])
  }

  private put(node: Node, { name, place }: Position): void {
    const anchor = this.inTree(name)
    if (typeof place !== 'number') return this.substitute(anchor, place === 'before' ? [node, anchor] : [anchor, node])
    const { children } = anchor
    if (Math.abs(place) > children.length + 1) this.fail(`${name} has too few children for >${place}`)
    const at = place > 0 ? place - 1 : children.length + 1 + place
    adopt(anchor, [...children.slice(0, at), node, ...children.slice(at)]).isBracket = true
  }

  private move(name: string, position: Position, prunes: boolean): void {
    const node = this.inTree(name)
    const { parent } = node
    if (subtrees([node]).includes(this.inTree(position.name))) this.fail(`${position.name} would move with ${name}`)
    this.substitute(node, [])
    this.put(node, position)
    if (prunes && parent?.children.length === 0) this.prune(parent)
  }

  private gather(firstName: string, lastName: string, template: Template): void {
    const ends = [this.inTree(firstName), this.inTree(lastName)]
    if (ends[0].parent !== ends[1].parent) this.fail(`${firstName} and ${lastName} are not sisters`)
    const sisters = ends[0].parent?.children ?? [this.root]
    const places = ends.map((end) => sisters.indexOf(end))
    const gathered = sisters.slice(Math.min(...places), Math.max(...places) + 1)
    const { top, foot } = this.build(template)
    gathered.forEach((node, at) => this.substitute(node, at === 0 ? [top] : []))
    adopt(foot, gathered)
  }

  private adjoin(verb: 'adjoin' | 'adjoinF' | 'adjoinH', target: Node, template: Template): void {
    const { top, foot } = this.build(template)
    if (top === foot && verb !== 'adjoin') return
    if (verb === 'adjoinF') {
      this.substitute(target, [top])
      return this.substitute(foot, [target])
    }
    adopt(foot, target.children)
    if (verb === 'adjoin') this.substitute(target, [top])
    else adopt(target, top.children).isBracket = true
  }

  private readonly make = (material: Material): Node =>
    typeof material === 'string' ? this.copy(this.node(material)) : this.build(material).top

  private copy(original: Node): Node {
    const top: Node = { ...original, parent: null }
    for (let waiting = [top], node = waiting.pop(); node; node = waiting.pop()) {
      if (++this.copied > MOST_COPIED) this.fail(`the script copies more than ${MOST_COPIED} nodes`)
      const children = node.children.map((child) => ({ ...child }))
      for (const child of adopt(node, children).children) waiting.push(child)
    }
    return top
  }

  /** A tree with no foot gives its top as the foot. */
  private build(template: Template): { top: Node; foot: Node } {
    let foot: Node | undefined
    const build = ({ label, name, isFoot, isBracket, children }: Template): Node => {
      const node = adopt(newNode(label, 'new', WRAPPER, isBracket || isFoot), children.map(build))
      node.category = splitLabel(label, children[0]?.isBracket === false && !children[0].isFoot).label
      if (name) this.named.set(name, node)
      if (isFoot) foot = node
      return node
    }
    const top = build(template)
    return { top, foot: foot ?? top }
  }
}
