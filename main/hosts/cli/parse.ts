import { located, UserError } from '../../../common/errors'
import type { MethodName } from '../../../common/methods'
import { readConstraints } from '../../formats/constraints-file'
import { treeKindOf } from '../../models/registry'
import { DEFAULT_MODELS } from '../../project/project'
import { mapInOrder } from '../../services/batch'
import type { Locations } from '../../services/locations'
import { readModel } from '../../services/models'
import { inlineRunner } from '../../workers/jobs'
import type { ParseDetails } from '../../workers/parse-options'
import { WorkerPool } from '../../workers/pool'
import type { Batch, BatchContext, ParseOptions } from './parse-batch'
import { constituencyBatch } from './parse-constituents'
import { dependencyBatch } from './parse-dependencies'
import { nameOf, print, progressBar, readText, warn } from './terminal'

export async function parse(path: string, options: ParseOptions, locations: Locations): Promise<void> {
  const hasTrees = options.input === 'brackets' || options.input === 'conllu'
  if ((options.goldTags || options.keepTrees) && !hasTrees) {
    throw new UserError(`${options.goldTags ? '--gold-tags' : '--keep-trees'} needs --input brackets or --input conllu`)
  }
  if ((options.nBest || options.confidence) && options.output !== 'json')
    warn('confidences and best trees are written only with --output json')
  if (options.surprisal && (options.output ??= 'json') !== 'json')
    throw new UserError('--surprisal is written only with --output json')
  const speaksConllu = options.output === 'conllu' || (options.input === 'conllu' && options.output !== 'brackets')
  const name = options.model ?? DEFAULT_MODELS[speaksConllu ? 'dependency' : 'constituency']
  const model = readModel({ name, normalise: options.normalise ?? false }, locations)

  if (options.surprisal && treeKindOf(model) !== 'constituency')
    throw new UserError('--surprisal needs a constituency model or a grammar')

  const runner = options.threads > 1 ? new WorkerPool(locations.worker, options.threads) : inlineRunner
  try {
    const { methods } = await runner.run({ name: 'describe', model, input: null })
    const context = { path, options, model, runner, details: detailsOf(options, methods, name) }
    if (treeKindOf(model) === 'constituency') await run(constituencyBatch(context), context)
    else await run(dependencyBatch(context), context)
  } finally {
    await runner.close()
  }
}

function detailsOf(options: ParseOptions, offered: MethodName[], model: string): ParseDetails | null {
  const { confidence: methods = offered.slice(0, 1), nBest = 0, worstK, draws, deviation, seed } = options
  const missing = methods.find((method) => !offered.includes(method))
  if (missing) throw new UserError(`${model} cannot give ${missing}; its methods are ${offered.join(', ')}`)
  if (nBest > 0 && !offered.includes('nbest'))
    throw new UserError(`${model} finds one tree, so it has no list of the best`)
  const chosen = Object.entries({ draws, deviation, seed, nBestTrees: options.nBest }).filter(
    ([, value]) => value !== undefined,
  )
  return options.output === 'json' ? { methods, nBest, worstK, settings: Object.fromEntries(chosen) } : null
}

async function run<Sentence extends { line: number }, Constraints>(
  batch: Batch<Sentence, Constraints>,
  { path, options }: BatchContext,
): Promise<void> {
  if (options.output && options.output !== 'json' && options.output !== batch.format) {
    throw new UserError(`this model’s trees are written as ${batch.format} or json, not as ${options.output}`)
  }
  if (options.decoder && !batch.decoders.includes(options.decoder)) {
    throw new UserError(`this model’s decoders are ${batch.decoders.join(', ')}`)
  }
  const file = options.constraints
  const constraints = file
    ? readConstraints(await readText(file), file, batch.constraintsSchema)
    : new Map<number, Constraints>()
  const isLineByLine = options.input === 'tokens' || options.input === 'lines'
  let started = 0
  const results = mapInOrder(batch.sentences(), options.threads > 1 ? options.threads * 16 : 1, async (sentence) => {
    const index = isLineByLine ? sentence.line - 1 : started++
    const own = constraints.get(index)
    constraints.delete(index)
    return { line: sentence.line, ...(await batch.parse(sentence, own)) }
  })

  // Results on the terminal are their own progress report.
  const bar = process.stdout.isTTY ? null : progressBar('Parsing')
  try {
    let done = 0
    for await (const { line, result, text } of results) {
      const remark = result.error ?? result.backoff
      if (remark) warn(located(nameOf(path), line, remark))
      await print(options.output === 'json' ? `${JSON.stringify(result)}\n` : text())
      bar?.update(++done)
    }
  } finally {
    bar?.stop()
  }
  const [spare] = constraints.keys()
  if (file && spare !== undefined) warn(located(file, spare + 1, 'there is no sentence for these constraints'))
}
