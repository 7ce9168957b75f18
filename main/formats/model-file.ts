/**
 * A model file is the line `treesure-model VERSION KIND`, then one line of JSON whose shape the kind decides, then the
 * bytes of its typed arrays. In the JSON, `{"$array": [type, offset, length]}` stands for each. They are little-endian
 * and start on multiples of 8, so a loaded model reads them where they lie.
 */
import { InputError } from '../../common/errors'

const MAGIC = 'treesure-model'
const VERSION = 1

export interface ModelFile {
  kind: string
  content: unknown
}

export function isModelFile(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, MAGIC.length + 1)).toString() === `${MAGIC} `
}

const ARRAY_TYPES = { Int8Array, Uint16Array, Int32Array, Float32Array }
const aligned = (offset: number): number => Math.ceil(offset / 8) * 8

export function writeModelFile({ kind, content }: ModelFile): Uint8Array {
  const arrays: { bytes: Uint8Array; offset: number }[] = []
  let size = 0
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value
    const offset = aligned(size)
    arrays.push({ bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength), offset })
    size = offset + value.byteLength
    return { $array: [value.constructor.name, offset, (value as Int8Array).length] }
  })
  const text = Buffer.from(`${MAGIC} ${VERSION} ${kind}\n${json}\n`)
  if (arrays.length === 0) return text
  const file = Buffer.alloc(aligned(text.length) + size)
  file.set(text)
  for (const { bytes, offset } of arrays) file.set(bytes, aligned(text.length) + offset)
  return file
}

export function modelKindOf(bytes: Uint8Array, file: string): string {
  const [, version, kind = ''] = Buffer.from(bytes.subarray(0, 100)).toString().split('\n')[0].trim().split(' ')
  if (Number(version) > VERSION) throw new InputError(file, 1, 'this model was written by a newer Treesure')
  return kind
}

export function readModelFile(given: Uint8Array, file: string): ModelFile {
  const kind = modelKindOf(given, file)
  const bytes = given.byteOffset % 8 === 0 ? given : Uint8Array.from(given)
  const jsonStart = bytes.indexOf(10) + 1
  const jsonEnd = bytes.indexOf(10, jsonStart)
  const withArrays = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value
    // The long lists hold only tuples and plain values, and are not worth a walk.
    if (Array.isArray(value)) return value[0]?.constructor === Object ? value.map(withArrays) : value
    if (!('$array' in value))
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withArrays(inner)]))
    const [type, offset, length] = value.$array as [keyof typeof ARRAY_TYPES, number, number]
    const start = aligned(jsonEnd + 1) + offset
    if (!(start + length * ARRAY_TYPES[type].BYTES_PER_ELEMENT <= bytes.length)) throw new RangeError()
    return new ARRAY_TYPES[type](bytes.buffer as ArrayBuffer, bytes.byteOffset + start, length)
  }
  try {
    const json = Buffer.from(bytes.buffer, bytes.byteOffset + jsonStart, jsonEnd - jsonStart).toString()
    return { kind, content: withArrays(JSON.parse(json)) }
  } catch {
    throw new InputError(file, 2, 'the model is damaged or cut short')
  }
}
