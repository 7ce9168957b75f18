/**
 * A model file is the line `treesure-model VERSION KIND`, then one line of JSON whose shape the kind decides, then the
 * bytes of its typed arrays. In the JSON, `{"$array": [type, offset, length]}` stands for each. They are little-endian
 * and start on multiples of 8, so a loaded model reads them where they lie. With arrays, the first line may end in a checksum.
 */
import { InputError } from '../../../common/errors'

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
  const header = `${MAGIC} ${VERSION} ${kind}`
  if (arrays.length === 0) return Buffer.from(`${header}\n${json}\n`)
  const text = Buffer.from(`${header} 00000000\n${json}\n`)
  const file = Buffer.alloc(aligned(text.length) + aligned(size))
  file.set(text)
  for (const { bytes, offset } of arrays) file.set(bytes, aligned(text.length) + offset)
  file.write(checksumOf(file), Buffer.byteLength(header) + 1)
  return file
}

/** Of all after the first line. It is quick, and any change within four bytes shows. */
function checksumOf(bytes: Uint8Array): string {
  const [start, end] = [bytes.indexOf(10), bytes.length >> 2]
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, end)
  let sum = bytes.length
  for (let at = start; at % 4 !== 0; at++) sum = Math.imul(sum, 0x01000193) ^ bytes[at]
  for (let at = Math.ceil(start / 4); at < end; at++) sum = Math.imul(sum, 0x01000193) ^ words[at]
  return (sum >>> 0).toString(16).padStart(8, '0')
}

const headerOf = (bytes: Uint8Array): string[] =>
  Buffer.from(bytes.subarray(0, 100)).toString().split('\n')[0].trim().split(' ')

export function modelKindOf(bytes: Uint8Array, file: string): string {
  const [, version, kind = ''] = headerOf(bytes)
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
    const checksum = headerOf(bytes).at(3)
    if (checksum && checksum !== checksumOf(bytes)) throw new RangeError()
    const json = Buffer.from(bytes.buffer, bytes.byteOffset + jsonStart, jsonEnd - jsonStart).toString()
    return { kind, content: withArrays(JSON.parse(json)) }
  } catch {
    throw new InputError(file, 2, 'the model is damaged or cut short')
  }
}
