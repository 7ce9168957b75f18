import { induce, LONGEST_INDUCED, type InductionSettings } from '../../engine/constituency/pcfg/unsupervised'
import { readBrackets } from '../../treebank/formats/brackets'
import { detectFormat } from '../../treebank/formats/detect'
import { splitLines } from '../../treebank/formats/encoding'
import { writeGrammar } from '../../engine/constituency/grammar/grammar-text'
import { Random } from '../../engine/fitting/random'
import { checkWritableFile, writeAtomically } from '../../services/files/files'
import { unescapeWord } from '../../treebank/formats/escapes'
import { readSentences } from '../../engine/text/sentences'
import { readNamed, warn, withSteps } from './terminal'

interface Options extends Partial<InductionSettings> {
  train: string[]
  out: string
  seed: number
}

/** Of a bracket file, only the words are used. */
export async function induceGrammar({
  train,
  out,
  seed,
  symbols = 8,
  iterations = 40,
  restarts = 3,
}: Options): Promise<void> {
  checkWritableFile(out)
  const all = (await Promise.all(train.map(readNamed))).flatMap(({ name, text }) =>
    detectFormat(text, name) === 'brackets'
      ? [...readBrackets(text, name)].map(({ words }) => words)
      : readSentences(splitLines(text), 'tokens').map(({ words }) => words.map(unescapeWord)),
  )
  const sentences = all.filter(({ length }) => length > 0 && length <= LONGEST_INDUCED)
  if (sentences.length < all.length)
    warn(
      `${all.length - sentences.length} sentences are left out, as they have no words or more than ${LONGEST_INDUCED}`,
    )
  const { grammar, curves } = await withSteps(async (onProgress) =>
    induce(
      sentences,
      { symbols, iterations, restarts },
      { random: new Random(seed), report: (share) => onProgress('Inside-outside', share) },
    ),
  )
  curves.forEach((curve, start) =>
    console.error(
      `Start ${start + 1}: log likelihood from ${curve[0].toFixed(2)} to ${curve[iterations - 1].toFixed(2)}`,
    ),
  )
  writeAtomically(out, writeGrammar(grammar))
  console.error(`${out}: ${grammar.rules.length} rules, from ${sentences.length} sentences`)
}
