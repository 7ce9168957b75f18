/** The features of nodes and arcs, under the names that Grew gives them. */
import { itemsOf } from '../../../../common/dependency/items'
import { BLANK, type TagField } from '../../../../common/dependency/tree'
import { UserError } from '../../../../common/errors'
import { ANCHOR, isBasic, isEdge, isEmptyNode, nameOfNode, type Edge, type Node } from './graph'
import { partsOf } from './labels'

const MISC_PREFIX = '__MISC__'
const RAW_MISC = '__RAW_MISC__'

/** The features that belong in FEATS in any treebank. One of these in MISC goes by the name `__MISC__Case`. */
const MORPHOLOGY = new Set(
  `PronType NumType Poss Reflex Foreign Abbr Typo ExtPos Gender Animacy NounClass Number Case Definite Deixis DeixisRef
   Degree VerbForm Mood Tense Aspect Voice Evident Polarity Person Polite Clusivity AdpType AdvType ConjType Hyph NameType
   NounType NumForm PartType PunctSide PunctType Shared Style Subcat VerbType`.split(/\s+/),
)

const isColumn = (name: string): name is Exclude<TagField, 'feats'> =>
  name === 'lemma' || name === 'upos' || name === 'xpos'
export const isMorphology = (name: string): boolean => MORPHOLOGY.has(name.replace(/\[.*/, ''))
export const isIndexed = (name: string): boolean => isColumn(name) || name === 'form' || name === 'deprel'
/** These say what the words are or where they stand, and have no cell to be written to. */
export const isFixed = (name: string): boolean => ['form', 'textform', '__id__', '__out__'].includes(name)
export const isDerived = (name: string): boolean => isFixed(name) || name === 'wordform' || name === RAW_MISC

/** The name that a feature has in a file: `Number__psor` is `Number[psor]` there. */
export const writtenName = (name: string): string =>
  name.replace(MISC_PREFIX, '').replace(/(?<=[^_])__([^\W_]+)$/, '[$1]')

function itemIn(cell: string, name: string): string | undefined {
  if (!cell.includes(name)) return undefined
  return itemsOf(cell)
    .find((item) => item.startsWith(`${name}=`))
    ?.slice(name.length + 1)
}

function featureOfNode(node: Node, name: string): string | undefined {
  if (name === 'form') return node.form
  if (isColumn(name)) return node[name] === BLANK ? undefined : node[name]
  if (name === '__id__') return String(node.position)
  if (name === '__out__') return String(node.outgoing.length)
  if (node.part === ANCHOR) return undefined
  if (name === 'textform') return node.textform
  if (name === 'wordform') return isEmptyNode(node) ? '__EMPTY__' : (itemIn(node.misc, name) ?? node.form)
  if (name === 'deprel') return node.incoming.find((edge) => isBasic(edge) && edge.label !== BLANK)?.label
  if (name === RAW_MISC) return itemsOf(node.misc).every((item) => /^[^=]+=./.test(item)) ? undefined : node.misc
  const written = writtenName(name)
  if (name.startsWith(MISC_PREFIX)) return itemIn(node.misc, written)
  return itemIn(node.feats, written) ?? (isMorphology(written) ? undefined : itemIn(node.misc, written))
}

export function featureOf(thing: Node | Edge, name: string): string | undefined {
  if (!isEdge(thing)) return featureOfNode(thing, name)
  if (name === 'label') return thing.label
  const delta = thing.to.position - thing.from.position
  if (name === 'delta' || name === 'length') return String(name === 'delta' ? delta : Math.abs(delta))
  return partsOf(thing.label).get(name)
}

/** The names of the items in a node's FEATS and MISC. */
export function itemNamesOf({ feats, misc }: Node): string[] {
  const namesIn = (cell: string): string[] => itemsOf(cell).flatMap((item) => /^[^=]+(?==)/.exec(item) ?? [])
  const inMisc = namesIn(misc).map((name) => (isMorphology(name) || itemIn(feats, name) ? MISC_PREFIX + name : name))
  return [...namesIn(feats), ...inMisc].map((name) => name.replace(/\[(\w+)\]$/, '__$1'))
}

/** Sets or removes one item of a cell, and leaves the others in their order. */
function withItem(cell: string, name: string, value: string | undefined): string {
  const items = itemsOf(cell)
  const known = items.findIndex((item) => item.startsWith(`${name}=`))
  const later = items.findIndex((item) => item.split('=')[0].toLowerCase() > name.toLowerCase())
  const place = known >= 0 ? known : later >= 0 ? later : items.length
  items.splice(place, Number(known >= 0), ...(value === undefined ? [] : [`${name}=${value}`]))
  return items.join('|') || BLANK
}

/**
 * Sets a feature, or removes it if there is no value. One that the word lacks goes into FEATS if it is morphology or
 * among `usedInFeats`, and otherwise into MISC.
 */
export function setFeature(
  node: Node,
  name: string,
  value: string | undefined,
  usedInFeats: ReadonlySet<string>,
): void {
  if (node.part === ANCHOR) {
    if (value === undefined) return
    throw new UserError(`the anchor is no word, and cannot have ${name}`)
  }
  const check = (barred: RegExp): void => {
    if (value !== undefined && (barred.test(value) || /^$|^\s|\s$|[\t\r\n\u2028\u2029]/.test(value)))
      throw new UserError(`${name} of ${nameOfNode(node)} cannot be “${value}”`)
  }
  if (isColumn(name)) {
    check(name === 'lemma' ? /\t/ : /\s/)
    node[name] = value ?? BLANK
    return
  }
  const written = writtenName(name)
  const belongsInFeats = isMorphology(written) || (usedInFeats.has(written) && itemIn(node.misc, written) === undefined)
  const cell = !name.startsWith(MISC_PREFIX) && (itemIn(node.feats, written) || belongsInFeats) ? 'feats' : 'misc'
  check(cell === 'feats' ? /[\s|=]/ : /\|/)
  node[cell] = withItem(node[cell], written, value)
}
