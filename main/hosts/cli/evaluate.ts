import { UserError } from '../../../common/errors'
import { pairedBootstrap, type Difference } from '../../evaluation/bootstrap'
import { conll18, type Conll18Scores } from '../../evaluation/conll18'
import { evalb, EVALB_HEADINGS, readEvalbParameters, type EvalbSummary } from '../../evaluation/evalb'
import { attachmentTallies, parsevalOf } from '../../evaluation/files'
import type { ParsevalScores, Tallies } from '../../engine/tuning/parseval'
import { readConllu } from '../../treebank/formats/conllu'
import { detectFormat } from '../../treebank/formats/detect'
import type { NamedText } from '../../treebank/formats/encoding'
import { Random } from '../../engine/fitting/random'
import { print, readNamed, warn } from './terminal'

interface Options {
  json?: boolean
  evalb?: string
  against?: string
  seed: number
}

export async function evaluate(goldPath: string, systemPath: string, options: Options): Promise<void> {
  const [gold, system] = [await readNamed(goldPath), await readNamed(systemPath)]
  const isConllu = detectFormat(gold.text, gold.name) === 'conllu'
  const report = <Scores>(scores: Scores, table: (scores: Scores) => string): Promise<void> =>
    print(options.json ? `${JSON.stringify(scores)}\n` : table(scores))

  if (options.against !== undefined) {
    const talliesOf = (file: NamedText): Record<string, Tallies> =>
      isConllu ? attachmentTallies(gold, file) : parsevalOf(gold, file, warn).parseval.tallies
    const [baseline, ours, random] = [
      talliesOf(await readNamed(options.against)),
      talliesOf(system),
      new Random(options.seed),
    ]
    return report(
      Object.fromEntries(
        Object.keys(ours).map((metric) => [metric, pairedBootstrap(baseline[metric], ours[metric], random)]),
      ),
      bootstrapTable,
    )
  }
  if (options.evalb !== undefined) {
    if (isConllu) throw new UserError('--evalb scores brackets, not CoNLL-U')
    const { all, short, cutoff } = evalb(gold, system, readEvalbParameters(await readNamed(options.evalb)), warn)
    return report(
      { ...all, cutoff, upToCutoff: short },
      () => `${evalbBlock('All', all)}\n${evalbBlock(`len<=${cutoff}`, short)}`,
    )
  }
  if (!isConllu) return report(parsevalOf(gold, system, warn).parseval.scores(), parsevalTable)
  const [wanted, found] = [gold, system].map(({ name, text }) => ({ name, sentences: readConllu(text, name, warn) }))
  return report(conll18(wanted, found), conll18Table)
}

/** The first column is a name, and the others are figures. */
function aligned(rows: string[][]): string {
  return rows
    .map(([name, ...values]) => `${name.padEnd(17)}${values.map((value) => value.padStart(11)).join('')}\n`)
    .join('')
}

const figures = (...values: number[]): string[] => values.map((value) => value.toFixed(2))

function conll18Table(scores: Conll18Scores): string {
  const rows = Object.entries(scores).map(([metric, { precision, recall, f1 }]) => [
    metric,
    ...figures(precision, recall, f1),
  ])
  return aligned([['Metric', 'Precision', 'Recall', 'F1'], ...rows])
}

function bootstrapTable(byMetric: Record<string, Difference>): string {
  const rows = Object.entries(byMetric).map(([metric, { baseline, system, difference, margin, pValue }]) => [
    metric,
    ...figures(baseline, system, difference, margin),
    pValue.toFixed(4),
  ])
  return aligned([['Metric', 'Baseline', 'System', 'Difference', '±', 'p'], ...rows])
}

function parsevalTable({
  sentences,
  precision,
  recall,
  f1,
  exactMatch,
  tagAccuracy,
  averageCrossing,
}: ParsevalScores): string {
  const shares = {
    Precision: precision,
    Recall: recall,
    F1: f1,
    'Exact match': exactMatch,
    'Tag accuracy': tagAccuracy,
    'Average crossing': averageCrossing,
  }
  return aligned([
    ['Sentences', String(sentences)],
    ...Object.entries(shares).map(([name, value]) => [name, ...figures(value)]),
  ])
}

function evalbBlock(title: string, summary: EvalbSummary): string {
  const lines = Object.entries(EVALB_HEADINGS).map(([field, heading]) => {
    const value = summary[field as keyof EvalbSummary]
    return `${heading.padEnd(26)}= ${value.toFixed(heading.startsWith('Number') ? 0 : 2).padStart(6)}\n`
  })
  return `-- ${title} --\n${lines.join('')}`
}
