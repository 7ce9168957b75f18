/** Finds encoders by name, and keeps the vectors of the sentences that were last encoded. */
import { existsSync } from 'node:fs'
import { isAbsolute, join, win32 } from 'node:path'
import { UserError } from '../../../common/errors'
import { memoised, Recent } from '../../../common/memo'
import { MODELS_BY_ENCODER } from '../../engine/models/built-in'
import { BUILT_IN_ENCODERS, type EncoderService, type Encoding } from '../../engine/neural/encoder'
import { forkChild, type StartChild } from '../../workers/encoder/child'
import { EncoderProcesses } from '../../workers/encoder/processes'
import { readBytes } from '../files/files'
import type { Locations } from '../files/locations'
import { readModel } from './model-files'

/** About 30 MB of English. Learning, the audit's folds and tuning all come back to the same sentences. */
const SENTENCES_KEPT = 1000

/** A model names its encoder's folder as it was in training, so one that has moved is sought by its last name. */
function folderOf(encoder: string, id: string, { resources }: Locations): string {
  const collection = process.env.TREESURE_ENCODERS
  // A user's encoder may have a name that a built-in one has taken since.
  const manifest = collection && join(collection, encoder, 'encoder.json')
  const isUsers = manifest && id && existsSync(manifest) && readBytes(manifest).includes(`"${id}"`)
  if (BUILT_IN_ENCODERS.includes(encoder) && !isUsers) return join(resources, 'models', encoder)
  const places = [isAbsolute(encoder) && encoder, collection && join(collection, win32.basename(encoder))]
  const found = places.find((place) => place && existsSync(place))
  if (found) return found
  throw new UserError(
    `${encoder}: no such encoder; the built-in encoders are ${BUILT_IN_ENCODERS.join(', ')}, and others are also sought in the folder that TREESURE_ENCODERS names`,
  )
}

export function encoderService(
  locations: Locations,
  { processes = 1, start = forkChild }: { processes?: number; start?: StartChild } = {},
): EncoderService {
  const running = new EncoderProcesses(locations.encoder, start, processes)
  const known = new Recent<Promise<Encoding>>(SENTENCES_KEPT)
  const folders = memoised((encoder) => memoised((id) => folderOf(encoder, id, locations)))
  return async ({ encoder, encoderId = '', words, headsFor }) => {
    const folder = folders(encoder)(encoderId)
    const key = JSON.stringify([folder, words])
    const encoding = known.get(key, () => running.encode(folder, words))
    encoding.catch(() => known.forget(key))
    const name = headsFor && MODELS_BY_ENCODER.get(encoder)?.[headsFor]
    return name ? { ...(await encoding), heads: readModel({ name, normalise: false }, locations).bytes } : encoding
  }
}
