/**
 * An encoder is a pretrained transformer, which gives each word of a sentence a vector. Training leaves it as it is.
 * The engine reads no files and starts no process, so each host gives its thread a service that runs encoders.
 */
import { z } from 'zod'
import { UserError } from '../../../common/errors'
import type { TreeKind } from '../../../common/tree-kinds'
import type { Matrix } from './matrix'

export const BUILT_IN_ENCODERS = ['english', 'multilingual']

export interface EncodingRequest {
  /** A built-in encoder's name, or the absolute path of an encoder's folder. */
  encoder: string
  /** The fingerprint that is wanted, if any. */
  encoderId?: string
  words: readonly string[]
  /** Also asks for the built-in model of this kind of tree over the encoder. */
  headsFor?: TreeKind
}

export interface Encoding {
  /** A fingerprint of the encoder's files. */
  id: string
  /** A row for each word. */
  vectors: Matrix
  /** A model file, if it was asked for and there is one. */
  heads?: Uint8Array
}

export type EncoderService = (request: EncodingRequest) => Promise<Encoding>

let service: EncoderService = () => Promise.reject(new Error('This thread has no way to run an encoder.'))

export function useEncoders(given: EncoderService): void {
  service = given
}

export const requestEncoding: EncoderService = (request) => service(request)

/** What a model stores of its encoder. */
export const encoderReferenceSchema = z.object({ encoder: z.string(), encoderId: z.string() })
export type EncoderReference = z.infer<typeof encoderReferenceSchema>

export async function openEncoder(encoder: string): Promise<EncoderReference & { width: number }> {
  const { id, vectors } = await requestEncoding({ encoder, words: [] })
  return { encoder, encoderId: id, width: vectors.columns }
}

export const builtInHeads = async (encoder: string, headsFor: TreeKind): Promise<Uint8Array | undefined> =>
  (await requestEncoding({ encoder, words: [], headsFor })).heads

export interface EncodedWords {
  words: readonly string[]
  vectors: Matrix
}

/** Heads would turn another encoder's vectors into nonsense, so those are refused. */
export async function encoded(
  { encoder, encoderId }: EncoderReference,
  words: readonly string[],
): Promise<EncodedWords> {
  const { id, vectors } = await requestEncoding({ encoder, encoderId, words })
  if (id !== encoderId) throw new UserError(`the encoder ${encoder} is not the one that this model was trained over`)
  return { words, vectors }
}
