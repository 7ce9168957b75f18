import { BLANK } from '../../../common/dependency/tree'
import { hashText } from '../fitting/hashing'
import { softmax } from '../fitting/logistic'
import type { ChosenTag } from './tagger-features'

export type WholeTag = [upos: string, xpos: string, feats: string]
const TAG_PARTS = ['upos', 'xpos', 'feats'] as const
export type TagPart = (typeof TAG_PARTS)[number]

export interface TagChoice extends Record<TagPart, string> {
  /** The likeliest whole tag of those that go with the fixed fields. */
  tag: number
  /** The probability of each field. */
  confidence: Record<TagPart, number>
  /** Likeliest first. */
  uposChoices: [upos: string, probability: number][]
}

/**
 * A treebank's tags, each a list of attributes: its UPOS, its XPOS and each of its features. There may be a thousand,
 * but they begin alike, so they are kept as a trie and each shared beginning is summed once.
 */
export class TagSet {
  readonly attributeCount: number
  readonly attributeNames: string[]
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
    this.attributeNames = [...numbers.keys()]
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

  /** The derivative of `scoreTags`, added to `byAttribute`. */
  passBack(byTag: Float32Array, byAttribute: Float32Array): void {
    const { parents, attributes, sums, nodeOfTag } = this
    sums.fill(0)
    for (let tag = 0; tag < byTag.length; tag++) sums[nodeOfTag[tag]] += byTag[tag]
    for (let node = sums.length - 1; node > 0; node--) {
      byAttribute[attributes[node]] += sums[node]
      sums[parents[node]] += sums[node]
    }
    sums[0] = 0
  }

  /** Turns the tags' scores into probabilities. A fixed value that no tag has stays, and rules nothing out. */
  choose(scores: Float32Array, fixed?: Partial<Record<TagPart, string>>): TagChoice {
    const { tags } = this
    const given = fixed ?? {}
    if (fixed)
      TAG_PARTS.forEach((field, part) => {
        if (given[field] === undefined) return
        const fits = (score: number, tag: number): boolean => score > -Infinity && tags[tag][part] === given[field]
        if (scores.some(fits)) scores.forEach((score, tag) => (scores[tag] = fits(score, tag) ? score : -Infinity))
      })
    const best = softmax(scores)

    const { upos = tags[best][0], xpos = tags[best][1], feats = tags[best][2] } = given
    const confidence = { upos: 0, xpos: 0, feats: 0 }
    const byUpos = new Map<string, number>()
    for (let tag = 0; tag < scores.length; tag++) {
      if (scores[tag] === 0) continue
      const other = tags[tag]
      byUpos.set(other[0], (byUpos.get(other[0]) ?? 0) + scores[tag])
      if (other[0] === upos) confidence.upos += scores[tag]
      if (other[1] === xpos) confidence.xpos += scores[tag]
      if (other[2] === feats) confidence.feats += scores[tag]
    }
    for (const field of TAG_PARTS) confidence[field] = given[field] === undefined ? Math.min(1, confidence[field]) : 1
    return { tag: best, upos, xpos, feats, confidence, uposChoices: [...byUpos].sort((a, b) => b[1] - a[1]) }
  }

  values(field: TagPart): string[] {
    return [...new Set(this.tags.map((tag) => tag[TAG_PARTS.indexOf(field)]))].filter((value) => value !== BLANK).sort()
  }

  addToAttributes(tag: number, amount: number, byAttribute: Float32Array): void {
    for (let node = this.nodeOfTag[tag]; node > 0; node = this.parents[node])
      byAttribute[this.attributes[node]] += amount
  }
}
