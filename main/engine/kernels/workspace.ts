/**
 * Runs the WebAssembly kernels of assembly/. A kernel sees only its own memory, so a caller first puts its arrays and
 * structs into a `Workspace`, and then passes their addresses. A typed array from a workspace is a view of that memory,
 * and its address is its `byteOffset`.
 */
import { UserError } from '../../../common/errors'
import { once } from '../../../common/memo'
import { KERNELS, type Kernels } from './compiled'
import type { Address, Struct } from './struct'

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

let compiled: WebAssembly.Module | undefined

/**
 * An instance of the kernels, with a memory that threads can share. Memory is reserved like a stack, and only
 * `withTemporaries` frees any. A shared memory does not move when it grows, so earlier arrays stay valid.
 */
export class Workspace {
  readonly module = (compiled ??= new WebAssembly.Module(Buffer.from(KERNELS, 'base64')))
  readonly memory: WebAssembly.Memory
  readonly kernels: Kernels
  private readonly mostPages: number
  private buffer: ArrayBuffer
  private view: DataView
  private used = 1024

  /**
   * A shared memory claims address space for its largest size at once, so a caller that knows a bound should give it.
   */
  constructor(mostBytes = Infinity) {
    this.mostPages = Math.min(MOST_PAGES, FIRST_PAGES + Math.ceil(mostBytes / PAGE))
    this.memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: this.mostPages, shared: true })
    this.kernels = new WebAssembly.Instance(this.module, { env: { memory: this.memory } }).exports as unknown as Kernels
    this.buffer = this.memory.buffer
    this.view = new DataView(this.buffer)
  }

  /** Gives the address of a new block, aligned to 64 bytes. The block is not cleared. */
  reserve(bytes: number): number {
    const address = this.used
    const end = address + Math.ceil(bytes / 64) * 64
    if (end > MOST_PAGES * PAGE) throw new UserError('this needs more than the 2 GB that the parser may use')
    if (end > this.buffer.byteLength) {
      const pages = Math.min(this.mostPages, Math.ceil((1.25 * end) / PAGE))
      this.memory.grow(pages - this.buffer.byteLength / PAGE)
      this.buffer = this.memory.buffer
      this.view = new DataView(this.buffer)
    }
    this.used = end
    return address
  }

  /** Given a length, an array of zeros. Given values, a copy of them. */
  ints(content: number | ArrayLike<number>): Int32Array {
    return this.array(Int32Array, content)
  }

  floats(content: number | ArrayLike<number>): Float32Array {
    return this.array(Float32Array, content)
  }

  doubles(content: number | ArrayLike<number>): Float64Array {
    return this.array(Float64Array, content)
  }

  uncleared<Values>(type: ArrayType<Values>, length: number): Values {
    const address = this.reserve(type.BYTES_PER_ELEMENT * length)
    return new type(this.buffer, address, length)
  }

  /** Stores one of the structs that compiled.ts describes, and gives its address. */
  struct<Name extends string, Values>(layout: Struct<Name, Values>, values: NoInfer<Values>): Address<Name> {
    return this.structs(layout, [values]) as Address<Name>
  }

  /** Stores a struct whose fields are all 0, and gives its address. */
  zeroed<Name extends string, Values>(layout: Struct<Name, Values>): Address<Name> {
    return this.uncleared(Uint8Array, layout.bytes).fill(0).byteOffset as Address<Name>
  }

  /** Stores an array of structs, and gives the address of the first. */
  structs<Values>(layout: Struct<string, Values>, list: readonly NoInfer<Values>[]): number {
    const address = this.reserve(layout.bytes * list.length)
    for (let index = 0; index < list.length; index++)
      layout.write(this.view, address + index * layout.bytes, list[index])
    return address
  }

  /** The fields of a struct as they are now, after a kernel may have changed them. */
  read<Name extends string, Values>(
    layout: Struct<Name, Values>,
    address: Address<NoInfer<Name>>,
  ): Record<keyof Values, number> {
    return layout.read(this.view, address)
  }

  /** Runs `work`, and then frees all that it reserved. Its result must not point into that memory. */
  withTemporaries<Result>(work: () => Result): Result {
    const { used } = this
    try {
      return work()
    } finally {
      this.used = used
    }
  }

  private array<Values extends Int32Array | Float32Array | Float64Array>(
    type: ArrayType<Values>,
    content: number | ArrayLike<number>,
  ): Values {
    const values = this.uncleared(type, typeof content === 'number' ? content : content.length)
    if (typeof content === 'number') values.fill(0)
    else values.set(content)
    return values
  }
}

/** One for each thread, for work that keeps nothing in it. Use it only inside `withTemporaries`. */
export const scratchSpace = once(() => new Workspace())
