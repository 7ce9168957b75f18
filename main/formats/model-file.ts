/** A model file is the line `treesure-model VERSION KIND`, then one line of JSON whose shape the kind decides. */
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

export function writeModelFile({ kind, content }: ModelFile): Uint8Array {
  return Buffer.from(`${MAGIC} ${VERSION} ${kind}\n${JSON.stringify(content)}\n`)
}

export function readModelFile(bytes: Uint8Array, file: string): ModelFile {
  const [header, json] = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString().split('\n', 2)
  const [, version, kind] = header.trim().split(' ')
  if (Number(version) > VERSION) throw new InputError(file, 1, 'this model was written by a newer Treesure')
  try {
    return { kind, content: JSON.parse(json) }
  } catch {
    throw new InputError(file, 2, 'the model is damaged or cut short')
  }
}
