/** The types in which the generated compiled.ts describes the kernels' structs. */

declare const pointsTo: unique symbol

/** The address of a struct in a workspace. It is a plain number, but a kernel accepts only the struct that it expects. */
export type Address<Name extends string> = number & { readonly [pointsTo]: Name }

/** A field's AssemblyScript type, and its offset in bytes. */
export interface Field<Type extends string> {
  readonly type: Type
  readonly offset: number
}

/** The layout of one `@unmanaged` class of assembly/. `Values` has a property for each of its fields. */
export interface Struct<Name extends string, Values> {
  readonly name: Name
  /** The distance from one struct to the next in an array. It is the kernels' `offsetof<Name>()`. */
  readonly bytes: number
  readonly fields: Record<keyof Values, Field<string>>
  /** Stores each value at its field's offset from `at`, as its field's type. */
  write(view: DataView, at: number, values: Values): void
  read(view: DataView, at: number): Record<keyof Values, number>
}

/**
 * A field's offset, for a loop that is too hot for `write` and stores through typed arrays. The loop states the type
 * that it assumes, and so fails to type-check if the field's type changes.
 */
export const offsetOf = <Type extends string = never>(field: Field<NoInfer<Type>>): number => field.offset

/** A `usize` field may be given a typed array, which must lie in the same workspace. The field then holds its address. */
export const addressOf = (value: number | ArrayBufferView): number =>
  typeof value === 'number' ? value : value.byteOffset
