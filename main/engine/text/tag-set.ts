import { hashText } from '../fitting/hashing'
import type { ChosenTag } from './tagger-features'

export type WholeTag = [upos: string, xpos: string, feats: string]

/**
 * A treebank's tags, each a list of attributes: its UPOS, its XPOS and each of its features. There may be a thousand,
 * but they begin alike, so they are kept as a trie and each shared beginning is summed once.
 */
export class TagSet {
  readonly attributeCount: number
  readonly chosen: ChosenTag[]
  /** By trie node. Node 0 is the empty list, and a node comes after its parent. */
  private readonly parents: Int32Array
  private readonly attributes: Int32Array
  private readonly sums: Float64Array
  private readonly nodeOfTag: Int32Array

  constructor(readonly tags: WholeTag[]) {
    const numbers = new Map<string, number>()
    const nodes = new Map<string, number>()
    const [parents, attributes] = [[0], [0]]
    this.nodeOfTag = Int32Array.from(tags, ([upos, xpos, feats]) =>
      [`upos ${upos}`, `xpos ${xpos}`, ...feats.split('|')].reduce((parent, name) => {
        if (!numbers.has(name)) numbers.set(name, numbers.size)
        if (!nodes.has(`${parent} ${name}`)) {
          nodes.set(`${parent} ${name}`, parents.push(parent) - 1)
          attributes.push(numbers.get(name) as number)
        }
        return nodes.get(`${parent} ${name}`) as number
      }, 0),
    )
    this.attributeCount = numbers.size
    this.parents = Int32Array.from(parents)
    this.attributes = Int32Array.from(attributes)
    this.sums = new Float64Array(parents.length)
    this.chosen = tags.map(([upos, xpos, feats]) => ({
      full: hashText(`${upos} ${xpos} ${feats}`),
      tag: hashText(`${upos} ${xpos}`),
      upos: hashText(upos),
      isVerb: upos === 'VERB' || upos === 'AUX',
    }))
  }

  scoreTags(attributeScores: Float32Array, scores: Float32Array): void {
    const { parents, attributes, sums, nodeOfTag } = this
    for (let node = 1; node < sums.length; node++) sums[node] = sums[parents[node]] + attributeScores[attributes[node]]
    for (let tag = 0; tag < scores.length; tag++) scores[tag] = sums[nodeOfTag[tag]]
  }

  addToAttributes(tag: number, amount: number, byAttribute: Float32Array): void {
    for (let node = this.nodeOfTag[tag]; node > 0; node = this.parents[node])
      byAttribute[this.attributes[node]] += amount
  }
}
