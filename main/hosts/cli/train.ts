import { UserError } from '../../../common/errors'
import type { TrainableKind } from '../../../common/lab'
import type { LatentSettings } from '../../../common/schemas'
import { DEFAULT_SETTINGS, type PcfgSettings } from '../../engine/constituency/pcfg/counts'
import { checkWritableFile, writeAtomically } from '../../services/files/files'
import { headRulesFrom } from '../../services/project/head-rules'
import type { Locations } from '../../services/files/locations'
import { inlineRunner } from '../../workers/jobs'
import { readNamed, warn, withSteps } from './terminal'

interface Options extends Partial<Omit<PcfgSettings, 'horizontal'>>, LatentSettings {
  train: string[]
  dev?: string
  out: string
  seed: number
  horizontal?: number
  headRules?: string
  threads?: number
}

/** Nothing is written before the end, so Ctrl+C cancels and leaves any older model as it was. */
export async function train(
  kind: TrainableKind,
  { train: paths, dev, out, seed, horizontal, rounds, grammars, folds, headRules, threads, ...grammar }: Options,
  locations: Locations,
): Promise<void> {
  if (['symbols', 'iterations', 'restarts'].some((name) => name in grammar))
    throw new UserError('--symbols, --iterations and --restarts need --unsupervised')
  checkWritableFile(out)
  const { vertical, tagParents, unknown } = { ...DEFAULT_SETTINGS, ...grammar }
  const pcfg = {
    vertical,
    tagParents,
    unknown,
    horizontal: horizontal === Infinity ? null : (horizontal ?? DEFAULT_SETTINGS.horizontal),
  }
  const input = {
    kind,
    train: await Promise.all(paths.map(readNamed)),
    dev: dev === undefined ? null : await readNamed(dev),
    seed,
    pcfg,
    latent: { rounds, grammars, folds },
    headRules: headRulesFrom(headRules, locations),
    threads,
  }
  const { bytes, sentences, warnings, notes } = await withSteps((onProgress) =>
    inlineRunner.run({ name: 'train', model: null, input }, { onProgress }),
  )
  warnings.forEach(warn)
  for (const note of notes) console.error(note)
  writeAtomically(out, bytes)
  console.error(`${out}: ${(bytes.length / 1e6).toFixed(1)} MB, from ${sentences} sentences`)
}
