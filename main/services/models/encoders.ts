/** Finds encoders by name, and keeps the vectors of the sentences that were last encoded. */
import { existsSync } from 'node:fs'
import { isAbsolute, join, win32 } from 'node:path'
import { UserError } from '../../../common/errors'
import { memoised, Recent } from '../../../common/memo'
import { BUILT_IN_ENCODERS, type EncoderService, type Encoding } from '../../engine/neural/encoder'
import { forkChild, type StartChild } from '../../workers/encoder/child'
import { EncoderProcesses } from '../../workers/encoder/processes'
import type { Locations } from '../files/locations'

/** About 30 MB of English. Learning, the audit's folds and tuning all come back to the same sentences. */
const SENTENCES_KEPT = 1000

/** A model names its encoder's folder as it was in training, so one that has moved is sought by its last name. */
function folderOf(encoder: string, { resources }: Locations): string {
  if (BUILT_IN_ENCODERS.includes(encoder)) return join(resources, 'models', encoder)
  const collection = process.env.TREESURE_ENCODERS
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
  const folders = memoised((encoder) => folderOf(encoder, locations))
  return async ({ encoder, words }) => {
    const key = JSON.stringify([encoder, words])
    const encoding = known.get(key, () => running.encode(folders(encoder), words))
    encoding.catch(() => known.forget(key))
    return encoding
  }
}
