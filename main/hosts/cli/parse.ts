import { NO_CONSTRAINTS } from '../../../common/constituency/constraints'
import { bare, placeholderTree, type Part } from '../../../common/constituency/tree'
import { located, UserError } from '../../../common/errors'
import type { MethodName } from '../../confidence/methods'
import type { Decoder } from '../../constituency/decoders'
import { writeBrackets } from '../../formats/brackets'
import { readConlluWords } from '../../formats/conllu-words'
import { readConstraints } from '../../formats/constraints-file'
import { detectFormat } from '../../formats/detect'
import { decodeLines } from '../../formats/encoding'
import { mapInOrder } from '../../services/batch'
import type { Locations } from '../../services/locations'
import { readModel } from '../../services/models'
import { escapeWord } from '../../text/escapes'
import { SentenceReader, type TextLayout } from '../../text/sentences'
import { inlineRunner } from '../../workers/jobs'
import type { ParseOptions, ParseResult } from '../../workers/parse-job'
import { WorkerPool } from '../../workers/pool'
import { nameOf, print, progressBar, readChunks, readText, readTrees, warn } from './terminal'

interface Options {
  model: string
  normalise?: boolean
  input: TextLayout | 'brackets' | 'conllu'
  output: 'brackets' | 'json'
  confidence: MethodName[]
  nBest?: number
  constraints?: string
  goldTags?: boolean
  decoder: Decoder
  nodeCost: number
  threads: number
}

interface InputSentence {
  words: string[]
  line: number
  tags?: Part[]
}

export async function parse(path: string, options: Options, locations: Locations): Promise<void> {
  if (options.goldTags && options.input !== 'brackets' && options.input !== 'conllu') {
    throw new UserError('--gold-tags needs input that has tags: --input brackets or --input conllu')
  }
  if (options.nBest && options.output !== 'json') warn('the list of best trees is written only with --output json')
  const model = readModel({ name: options.model, normalise: options.normalise ?? false }, locations)
  const constraints = options.constraints
    ? readConstraints(await readText(options.constraints), options.constraints)
    : []
  const details = options.output === 'json' ? { methods: options.confidence, nBest: options.nBest ?? 0 } : null
  const parseOptions: ParseOptions = { decoder: options.decoder, nodeCost: options.nodeCost, details }
  const isLineByLine = options.input === 'tokens' || options.input === 'lines'
  const unused = new Set([...constraints.keys()].filter((index) => constraints[index] !== NO_CONSTRAINTS))

  const runner = options.threads > 1 ? new WorkerPool(locations.worker, options.threads) : inlineRunner
  // Results on the terminal are their own progress report.
  const bar = process.stdout.isTTY ? null : progressBar('Parsing')
  try {
    await runner.run({ name: 'labels', model, input: null })
    let started = 0
    const results = mapInOrder(
      readInput(path, options.input),
      options.threads > 1 ? options.threads * 16 : 1,
      async (sentence) => {
        const index = isLineByLine ? sentence.line - 1 : started++
        unused.delete(index)
        const own = constraints[index] ?? NO_CONSTRAINTS
        const require = [...own.require, ...((options.goldTags && sentence.tags) || [])]
        const input = { words: sentence.words, constraints: { ...own, require }, options: parseOptions }
        return { line: sentence.line, result: await runner.run({ name: 'parse', model, input }) }
      },
    )
    let done = 0
    for await (const { line, result } of results) {
      const remark = 'error' in result ? result.error : result.backoff
      if (remark) warn(located(nameOf(path), line, remark))
      await print(`${options.output === 'json' ? JSON.stringify(result) : bracketLine(result)}\n`)
      bar?.update(++done)
    }
    const [spare] = unused
    if (spare !== undefined)
      warn(located(options.constraints ?? '', spare + 1, 'there is no sentence for these constraints'))
  } finally {
    bar?.stop()
    await runner.close()
  }
}

/** A sentence without a tree still has its line, so that the output stays aligned with the input. */
function bracketLine(result: ParseResult): string {
  return 'tree' in result
    ? result.tree
    : writeBrackets({ words: result.tokens, tree: placeholderTree(result.tokens.length) })
}

async function* readInput(path: string, input: Options['input']): AsyncGenerator<InputSentence> {
  if (input === 'brackets') {
    for (const { words, line, tree } of await readTrees(path)) {
      yield { words, line, tags: tree.nodes.filter((node) => node.isTag).map(bare) }
    }
  } else if (input === 'conllu') {
    for (const { words, line, tags } of readConlluWords(await readText(path), nameOf(path))) {
      const parts = tags.flatMap((tag, start) =>
        tag ? [{ label: escapeWord(tag), start, end: start + 1, isTag: true }] : [],
      )
      yield { words, line, tags: parts }
    }
  } else {
    const reader = new SentenceReader(input)
    let isFirst = true
    for await (const line of decodeLines(readChunks(path), nameOf(path))) {
      const format = isFirst && input === 'text' ? detectFormat(line, path) : 'text'
      if (format === 'brackets' || format === 'conllu')
        warn(`${nameOf(path)} is read as text; did you mean --input ${format}?`)
      isFirst = false
      yield* reader.push(line)
    }
    yield* reader.end()
  }
}
