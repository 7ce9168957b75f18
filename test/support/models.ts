import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { DEFAULT_SETTINGS } from '../../main/engine/constituency/pcfg/counts'
import { PcfgModel } from '../../main/engine/constituency/pcfg/pcfg-model'
import { PcfgTrainer } from '../../main/engine/constituency/pcfg/train'
import { treebankPcfg } from '../../main/engine/constituency/pcfg/treebank-pcfg'
import { readBrackets, writeBrackets } from '../../main/treebank/formats/brackets'
import { loadModel } from '../../main/engine/models/loading'
import { ROOT } from './paths'

export const modelFrom = (content, name = 'model') =>
  loadModel({ key: '', name, bytes: Buffer.from(content), normalise: false })
export const builtIn = (file) => modelFrom(readFileSync(join(ROOT, 'resources/models', file)))
export const treesIn = (text) => [...readBrackets(text, 'trees')]
export const treesOf = (path) => treesIn(readFileSync(path, 'utf8'))
export const part = (label, start, end, isTag?) => ({ label, start, end, isTag })
export const parse = (model, sentence, constraints = {}) =>
  model.prepareNow(sentence.split(' ')).parse({ ...NO_CONSTRAINTS, ...constraints })
export const written = (sentence, nodes) =>
  writeBrackets({ words: sentence.split(' '), tree: { wrapper: null, nodes, empties: [] } })

export function countsOf(sentences, settings = {}) {
  const trainer = new PcfgTrainer({ ...DEFAULT_SETTINGS, ...settings })
  for (const { words, tree } of sentences) trainer.add(words, tree)
  return trainer.counts()
}

export const trainedOn = (sentences, settings = {}) => new PcfgModel(treebankPcfg(countsOf(sentences, settings)))
