import type { PcfgSettings } from '../../constituency/pcfg/counts'
import { PcfgTrainer } from '../../constituency/pcfg/train'
import { Parseval } from '../../evaluation/parseval'
import type { SourceSentence } from '../../formats/brackets'
import { writeModelFile } from '../../formats/model-file'
import type { ModelSource } from '../../models/registry'
import { writeAtomically } from '../../services/files'
import { modelSource } from '../../services/models'
import { inlineRunner } from '../../workers/jobs'
import { bestTreeOnly } from '../../workers/constituency-parse'
import { progressBar, readTrees } from './terminal'

interface Options extends Omit<PcfgSettings, 'horizontal'> {
  train: string[]
  dev?: string
  out: string
  horizontal: number
}

export async function trainPcfg({
  train,
  dev,
  out,
  horizontal,
  vertical,
  tagParents,
  unknown,
}: Options): Promise<void> {
  const sentences = (await Promise.all(train.map(readTrees))).flat()
  const devSentences = dev === undefined ? null : await readTrees(dev)
  const trainer = new PcfgTrainer({
    horizontal: Number.isFinite(horizontal) ? horizontal : null,
    vertical,
    tagParents,
    unknown,
  })
  const bar = progressBar('Counting rules')
  sentences.forEach(({ words, tree }, index) => {
    trainer.add(words, tree)
    bar.update(index + 1, sentences.length)
  })
  bar.stop()

  const counts = trainer.counts()
  const bytes = writeModelFile({ kind: 'pcfg', content: counts })
  writeAtomically(out, bytes)
  const size = `${counts.symbols.length} symbols, ${counts.unary.length + counts.binary.length} rules, ${counts.lexicon.length} words`
  console.error(`${out}: ${size}, from ${sentences.length} trees`)
  if (devSentences) console.error(`${dev}: F1 ${(await f1Of(modelSource(out, bytes, false), devSentences)).toFixed(2)}`)
}

async function f1Of(model: ModelSource, sentences: SourceSentence[]): Promise<number> {
  const parseval = new Parseval()
  const bar = progressBar('Parsing the dev set')
  for (const [index, { words, tree }] of sentences.entries()) {
    const result = await inlineRunner.run({ name: 'parseConstituents', model, input: bestTreeOnly(words) })
    parseval.add(words.length, tree.nodes, 'error' in result ? [] : result.constituents)
    bar.update(index + 1, sentences.length)
  }
  bar.stop()
  return parseval.scores().f1
}
