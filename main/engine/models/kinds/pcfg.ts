import { countsSchema, DEFAULT_SETTINGS, type PcfgCounts, type PcfgSettings } from '../../constituency/pcfg/counts'
import { PcfgModel } from '../../constituency/pcfg/pcfg-model'
import { treebankPcfg } from '../../constituency/pcfg/treebank-pcfg'
import type { InductionSettings } from '../../constituency/pcfg/unsupervised'
import type { ModelKind } from '../kind'

export const pcfg: ModelKind<'constituency', PcfgCounts, PcfgSettings> = {
  name: 'pcfg',
  trees: 'constituency',
  summary: 'a Markovised PCFG, by relative frequencies',
  options: [
    {
      name: 'horizontal',
      label: 'Horizontal',
      help: 'siblings that a helper symbol remembers',
      type: 'integer',
      least: 0,
      most: 10_000,
      default: DEFAULT_SETTINGS.horizontal ?? undefined,
      mayBeUnlimited: true,
    },
    {
      name: 'vertical',
      label: 'Vertical',
      help: 'labels in a phrase’s symbol: 1 is its own, 2 adds its parent’s',
      type: 'integer',
      least: 1,
      most: 10,
      default: DEFAULT_SETTINGS.vertical,
    },
    {
      name: 'tagParents',
      label: 'Tags know their parents',
      help: 'annotate tags with their parent too',
      type: 'flag',
      isOnInForm: true,
    },
    {
      name: 'unknown',
      label: 'Unseen words',
      help: 'by shape and suffix, or one small probability under every tag',
      type: 'choice',
      choices: ['classes', 'floor'],
      default: DEFAULT_SETTINGS.unknown,
    },
  ],
  schema: countsSchema,
  load: (counts) => new PcfgModel(treebankPcfg(counts)),
  train: async (...request) => (await import('../constituency-training')).trainPcfg(...request),
  unsupervised: {
    summary: 'learn from tokens alone, one sentence a line, and write a grammar in NLTK’s form',
    options: [
      {
        name: 'symbols',
        label: 'Symbols',
        help: 'how many symbols the grammar has',
        type: 'integer',
        least: 1,
        most: 60,
        default: 8,
      },
      {
        name: 'iterations',
        label: 'Iterations',
        help: 'rounds of EM',
        type: 'integer',
        least: 1,
        most: 10_000,
        default: 40,
      },
      {
        name: 'restarts',
        label: 'Restarts',
        help: 'random starts, of which the best is kept',
        type: 'integer',
        least: 1,
        most: 1000,
        default: 3,
      },
    ],
    train: async (texts, settings, steps) =>
      (await import('../induction')).induceGrammar(texts, settings as Record<keyof InductionSettings, number>, steps),
  },
}
