/** The WebAssembly kernels of assembly/, with a memory of their own that threads can share. */
import { UserError } from '../../../common/errors'
import { KERNELS } from './compiled'

/** The fields of the kernels' records, in their order there. */
// prettier-ignore
export const PASS_FIELDS = [
  'symbols', 'firstEdges', 'rules', 'lefts', 'rights', 'edgeWeights', 'widths', 'offsets', 'weights', 'priors',
  'inside', 'outside', 'exponents', 'posteriors', 'stride',
] as const
export const TRAINING_FIELDS = [
  'pass',
  'treeStarts',
  'firstUses',
  'uses',
  'ruleTotals',
  'symbolTotals',
  'smoothing',
] as const
// prettier-ignore
export const CHART_FIELDS = [
  'length', 'phrases', 'size', 'cellBytes', 'rowBytes', 'tops', 'bottoms', 'exponents', 'rules', 'firstByParent',
  'firstByLeft', 'firstByRight', 'backoff', 'priors', 'factors', 'rights', 'scaledRights', 'pairs',
] as const
// prettier-ignore
export const READING_FIELDS = [
  'nodeCount', 'edgeCount', 'capacity', 'threshold', 'toMass', 'forest', 'bottoms', 'found', 'foundCount',
] as const
export const FOREST_FIELDS = [
  'symbols',
  'spans',
  'firstEdges',
  'rules',
  'lefts',
  'rights',
  'edgeWeights',
  'chains',
] as const
export const TASKS = { trees: 0, counts: 1, normalise: 2 } as const

/** Arguments are numbers and addresses. */
interface Kernels {
  inside(pass: number, from: number, to: number, scratch: number): void
  outside(pass: number, from: number, to: number, scratch: number): void
  fillCell(chart: number, start: number, end: number, chains: number, chainCount: number): void
  readCell(chart: number, reading: number, start: number, end: number, chains: number, chainCount: number): void
  finishForest(reading: number, into: number): void
  prune(forest: number, size: number, posteriors: number, threshold: number, numbers: number): number
  spread(board: number, task: number, training: number, bounds: number, chunks: number, scratch: number): void
  sumRows(
    table: number,
    mask: number,
    features: number,
    count: number,
    scratch: number,
    sums: number,
    width: number,
    unit: number,
  ): void
  decodeBlock(
    codes: number,
    shares: number,
    block: number,
    totals: number,
    parents: number,
    lefts: number,
    rights: number,
    isScaling: number,
  ): number
  hashTemplates(plan: number, end: number): void
  sumNeighbours(codes: number, mask: number, features: number, count: number, sums: number): void
  sumArcPairs(
    codes: number,
    mask: number,
    asHeads: number,
    asWord: number,
    pairs: number,
    word: number,
    size: number,
    fars: number,
    bytes: number,
    sums: number,
  ): void
  dismiss(board: number): void
}

/** Threads that join in a training. Each runs the kernel `serve(board, scratch)`, which returns when it is dismissed. */
export interface Helpers {
  count: number
  start(post: { module: WebAssembly.Module; memory: WebAssembly.Memory; board: number; scratch: number }): void
}

const PAGE = 1 << 16
const FIRST_PAGES = 16
/** Addresses stay below 2 GB, so that they fit a signed integer. */
const MOST_PAGES = 1 << 15

interface ArrayType<Values> {
  new (buffer: ArrayBuffer, offset: number, length: number): Values
  BYTES_PER_ELEMENT: number
}

const oneFloat = new Float32Array(1)
const itsBits = new Int32Array(oneFloat.buffer)

export function bitsOf(float: number): number {
  oneFloat[0] = float
  return itsBits[0]
}

let compiled: WebAssembly.Module | undefined

/** Arrays are cut from the memory like a stack. It is shared memory, so they stay valid when it grows. */
export class Workspace {
  readonly module = (compiled ??= new WebAssembly.Module(Buffer.from(KERNELS, 'base64')))
  readonly memory: WebAssembly.Memory
  readonly kernels: Kernels
  private readonly mostPages: number
  private buffer: ArrayBuffer
  private used = 1024

  /** Addresses are set aside for all that it may grow to, so one that knows its size says so. */
  constructor(mostBytes = Infinity) {
    this.mostPages = Math.min(MOST_PAGES, FIRST_PAGES + Math.ceil(mostBytes / PAGE))
    this.memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: this.mostPages, shared: true })
    this.kernels = new WebAssembly.Instance(this.module, { env: { memory: this.memory } }).exports as unknown as Kernels
    this.buffer = this.memory.buffer
  }

  /** Holds whatever was there before. */
  reserve(bytes: number): number {
    const address = this.used
    const end = address + Math.ceil(bytes / 64) * 64
    if (end > MOST_PAGES * PAGE) throw new UserError('this needs more than the 2 GB that the parser may use')
    if (end > this.buffer.byteLength) {
      const pages = Math.min(this.mostPages, Math.ceil((1.25 * end) / PAGE))
      this.memory.grow(pages - this.buffer.byteLength / PAGE)
      this.buffer = this.memory.buffer
    }
    this.used = end
    return address
  }

  /** So many zeros, or a copy. */
  ints(content: number | ArrayLike<number>): Int32Array {
    return this.array(Int32Array, content)
  }

  floats(content: number | ArrayLike<number>): Float32Array {
    return this.array(Float32Array, content)
  }

  uncleared<Values>(type: ArrayType<Values>, length: number): Values {
    const address = this.reserve(type.BYTES_PER_ELEMENT * length)
    return new type(this.buffer, address, length)
  }

  /** Gives its address. A float goes in as its `bitsOf`. */
  record<Field extends string>(
    fields: readonly Field[],
    values: Record<Field, number | ArrayBufferView>,
    into: Int32Array = this.uncleared(Int32Array, fields.length),
  ): number {
    fields.forEach((field, index) => {
      const value: number | ArrayBufferView = values[field]
      into[index] = typeof value === 'number' ? value : value.byteOffset
    })
    return into.byteOffset
  }

  /** Whatever is cut during the call is given back after it. */
  briefly<Result>(work: () => Result): Result {
    const { used } = this
    try {
      return work()
    } finally {
      this.used = used
    }
  }

  private array<Values extends Int32Array | Float32Array>(
    type: ArrayType<Values>,
    content: number | ArrayLike<number>,
  ): Values {
    const values = this.uncleared(type, typeof content === 'number' ? content : content.length)
    if (typeof content === 'number') values.fill(0)
    else values.set(content)
    return values
  }
}
