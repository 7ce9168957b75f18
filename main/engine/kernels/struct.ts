/** The types in which the generated compiled.ts describes the kernels' structs. */

declare const pointsTo: unique symbol

/** The address of a struct in a workspace. It is a plain number, but a kernel accepts only the struct that it expects. */
export type Address<Name extends string> = number & { readonly [pointsTo]: Name }

/** The layout of one `@unmanaged` class of assembly/. `Values` has a property for each of its fields. */
export interface Struct<Name extends string, Values> {
  readonly name: Name
  /** The distance from one struct to the next in an array. It is the kernels' `offsetof<Name>()`. */
  readonly bytes: number
  /** Stores each value at its field's offset from `at`, as its field's type. */
  write(view: DataView, at: number, values: Values): void
  read(view: DataView, at: number): Record<keyof Values, number>
}

/** A `usize` field may be given a typed array, which must lie in the same workspace. The field then holds its address. */
export const addressOf = (value: number | ArrayBufferView): number =>
  typeof value === 'number' ? value : value.byteOffset
