/** Loads an encoder from its folder, as the recipe writes it. */
import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Tokenizer } from '@huggingface/tokenizers'
import { messageOf, UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { Encoding } from '../../engine/neural/encoder'
import { ENCODER_FORMAT, manifestSchema, wordEncoder } from '../../engine/neural/word-pieces'
import type { Runtime } from './messages'
import { loadTransformer } from './onnx'

export type LoadedEncoder = (words: readonly string[]) => Promise<Encoding>

async function readPart<Part>(path: string, read: (bytes: Buffer) => Part | Promise<Part>): Promise<Part> {
  if (!existsSync(path)) throw new UserError(`${path}: this file of the encoder is missing`)
  try {
    return await read(readFileSync(path))
  } catch (error) {
    throw new UserError(`${path}: ${error instanceof UserError ? '' : 'the file is damaged: '}${messageOf(error)}`)
  }
}

export async function loadEncoder(folder: string, runtime: Runtime): Promise<LoadedEncoder> {
  const manifest = await readPart(join(folder, 'encoder.json'), (bytes) => {
    const fields = JSON.parse(bytes.toString())
    if (fields?.format > ENCODER_FORMAT) throw new UserError('this encoder is for a newer Treesure')
    const checked = manifestSchema.safeParse(fields)
    if (!checked.success) throw new Error(describeIssue(checked.error))
    return checked.data
  })
  const tokenizer = await readPart(join(folder, 'pieces.json'), (bytes) => new Tokenizer(JSON.parse(`${bytes}`), {}))
  const transformer = await readPart(join(folder, 'encoder.onnx'), (bytes) => {
    if (!createHash('sha256').update(bytes).digest('hex').startsWith(manifest.id))
      throw new Error('it is not the one that encoder.json describes')
    return loadTransformer(bytes, runtime)
  })
  const encode = wordEncoder(manifest, (word) => tokenizer.encode(word, { add_special_tokens: false }).ids, transformer)
  return async (words) => ({ id: manifest.id, vectors: await encode(words) })
}
