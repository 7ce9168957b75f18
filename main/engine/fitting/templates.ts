import { once } from '../../../common/memo'
import { Workspace } from '../kernels/workspace'
import { hashText } from './hashing'

const LANES = 4
const workspace = once(() => new Workspace(0))

/**
 * Feature templates over named atoms. `'s0.word b0.tag, s0.tag'` is two templates: the first joins two atoms.
 * The caller writes the atoms' values into `values`, in the order of their names, and calls `extract`. A feature is
 * its template's name, hashed, with each value mixed in.
 */
export class Templates {
  readonly count: number
  readonly values: Int32Array
  private readonly space = workspace()
  private readonly hashes: Int32Array
  private readonly plan: Int32Array

  /** `salt` sets apart templates that are spelled alike, by their place in the list. */
  constructor(atomNames: readonly string[], list: string, salt?: string) {
    const templates = list.split(',').map((template) => template.split(/\s+/).filter(Boolean))
    const unknown = templates.flat().find((name) => !atomNames.includes(name))
    if (unknown) throw new Error(`A feature template names the unknown atom ${unknown}.`)
    this.count = templates.length
    this.values = this.space.ints(atomNames.length)
    this.hashes = this.space.ints(templates.length)
    const plan: number[] = []
    for (const length of new Set(templates.map((atoms) => atoms.length))) {
      const alike = [...templates.keys()].filter((index) => templates[index].length === length)
      for (let first = 0; first < alike.length; first += LANES) {
        // A group that is not full repeats its last template.
        const group = Array.from({ length: LANES }, (_, lane) => alike[Math.min(first + lane, alike.length - 1)])
        plan.push(length, ...group.map((index) => hashText(templates[index].join(' ') + (salt ? salt + index : ''))))
        for (let atom = 0; atom < length; atom++)
          plan.push(...group.map((index) => this.values.byteOffset + 4 * atomNames.indexOf(templates[index][atom])))
        plan.push(...group.map((index) => this.hashes.byteOffset + 4 * index))
      }
    }
    this.plan = this.space.ints(plan)
  }

  /** Writes one feature for each template from `at` on, and gives the place after them. */
  extract(features: Int32Array, at = 0): number {
    const { plan } = this
    this.space.kernels.hashTemplates(plan.byteOffset, plan.byteOffset + plan.byteLength)
    features.set(this.hashes, at)
    return at + this.count
  }
}
