/** Figures 3 and 4 of Sánchez-Sáez et al. on interactive parsing, and the effort that reparsing saves. */
import type { ReportPlot, ReportTable } from '../../../common/report'
import { once } from '../../../common/memo'
import { SHOWN_METHODS } from '../../../common/methods'
import type { Model } from '../../engine/models/kind'
import { ratio } from '../../engine/tuning/error-detection'
import { isWhollyRight, type Attempt, type MarkedPart, type Trial } from '../../engine/tuning/trial'
import { Sample } from './sample'
import { onDevAndTest, type Findings, type Setup } from './setup'

const STEPS = 10
const isWrong = (part: MarkedPart): boolean => !isWhollyRight(part)

/** A model and an order of work. */
interface Protocol {
  name: string
  model(): Model
  runs(role: 'dev' | 'test'): AsyncIterable<{ number: number; trial: Trial; attempts: Iterable<Attempt> }>
}

export async function interactiveParsing(setup: Setup): Promise<Findings> {
  setup.require(setup.trees)
  const results = []
  for (const protocol of await protocolsOf(setup)) results.push(await simulate(protocol))
  return {
    tables: [
      {
        id: 'effort',
        title: 'Effort of a simulated annotator',
        note: 'TCAC is corrections over gold parts. TCER is the edits that the first parse would need without reparsing, over the same.',
        columns: {
          protocol: 'Model and order',
          sentences: 'Sentences',
          goldParts: 'Gold parts',
          corrections: 'Corrections',
          tcer: 'TCER %',
          tcac: 'TCAC %',
          reduction: 'Reduction %',
        },
        rows: results.map(({ effort }) => effort),
      },
      {
        id: 'steps',
        title: 'Confidence error rate after each interaction',
        note: 'ACER calls every part right. “Paper” keeps the first posteriors and sets validated parts to 1; the others are conditioned on the corrections. Thresholds are from dev.',
        columns: {
          protocol: 'Model and order',
          measure: 'Confidence',
          step: 'Step',
          acer: 'ACER %',
          cer: 'CER %, one threshold',
          cerPerStep: 'CER %, one per step',
          threshold: 'Its threshold',
        },
        rows: results.flatMap(({ steps }) => steps),
      },
    ],
    plots: results.flatMap(({ plots }) => plots),
    errors: results[0].errors,
  }
}

async function protocolsOf(setup: Setup): Promise<Protocol[]> {
  if (setup.trees === 'dependency') {
    const model = await setup.dependencyModel()
    return (['left to right', 'most doubtful first'] as const).map((name) => ({
      name,
      model: () => model,
      async *runs(role) {
        for await (const run of setup.dependencyTrials(model, role, name))
          yield { ...run, attempts: name === 'left to right' ? run.trial.inOrder() : run.trial.doubtFirst() }
      },
    }))
  }
  const given = setup.model
  const grammars = [
    ...(setup.files.train?.length ? [1, 2] : []).map((vertical) => ({
      name: `h=0, v=${vertical}`,
      model: once(() => setup.paperGrammar(vertical)),
    })),
    ...(given?.trees === 'constituency' ? [{ name: 'the model', model: () => given }] : []),
  ]
  return grammars.map(({ name, model }) => ({
    name,
    model,
    async *runs(role) {
      for await (const run of setup.constituencyTrials(model(), role, name))
        yield { ...run, attempts: run.trial.inOrder() }
    },
  }))
}

function measuresOf({ methods, tuning, trees }: Model): Record<string, (attempt: Attempt) => number[]> {
  const shown = SHOWN_METHODS[trees]
  return {
    ...(methods.includes('posterior') && {
      paper: (attempt) => attempt.unconditioned(),
      posterior: (attempt) => attempt.assess(tuning).confidences('posterior'),
    }),
    ...((tuning.calibrators[shown] || !methods.includes('posterior')) && {
      [shown]: (attempt: Attempt) => attempt.assess(tuning).confidences(shown),
    }),
  }
}

async function simulate({ name, model, runs }: Protocol): Promise<{
  effort: ReportTable['rows'][number]
  steps: ReportTable['rows']
  plots: ReportPlot[]
  errors: Findings['errors']
}> {
  const measures = Object.entries(measuresOf(model()))
  const effort = { sentences: 0, goldParts: 0, corrections: 0, postEdits: 0 }
  const [dev, test] = await onDevAndTest(async (role) => {
    const samples = Array.from({ length: STEPS + 1 }, () => new Sample())
    for await (const { number, trial, attempts } of runs(role)) {
      let [step, parts] = [0, [] as MarkedPart[]]
      for (const attempt of attempts) {
        parts = attempt.parts
        samples[step]?.add(
          number,
          parts,
          Object.fromEntries(measures.map(([measure, valuesOf]) => [measure, valuesOf(attempt)])),
        )
        if (++step > STEPS && role === 'dev') break
      }
      // A finished sentence has been accepted, and stays in the count with nothing left to doubt.
      for (const sample of samples.slice(step))
        sample.add(number, parts, Object.fromEntries(measures.map(([measure]) => [measure, parts.map(() => 1)])))
      if (role === 'dev') continue
      effort.sentences++
      effort.goldParts += trial.goldParts
      effort.corrections += step - 1
      effort.postEdits += trial.postEdits()
    }
    return samples
  })

  const curves = measures.map(([measure]) => {
    const thresholds = dev.map((sample) => sample.ranked(measure, isWrong).thresholdByErrorRate())
    const rows = test.map((sample, step) => {
      const ranking = sample.ranked(measure, isWrong)
      const [cer, cerPerStep] = [thresholds[0], thresholds[step]].map(
        (threshold) => 100 * ranking.confidenceErrorRate(threshold),
      )
      const { sentence, part } = ranking.point(0, 0, ranking.atRecall(0.5).tie?.example)
      return {
        row: {
          protocol: name,
          measure,
          step,
          acer: 100 * ranking.baseline,
          cer,
          cerPerStep,
          threshold: thresholds[step],
        },
        sentence,
        part,
      }
    })
    return { measure, rows }
  })
  const plot = (field: 'cer' | 'cerPerStep', how: string): ReportPlot => ({
    id: `${field} ${name}`,
    title: `${name}: ${how}`,
    x: 'Interactions',
    y: 'Error rate %',
    series: [
      ...curves.map(({ measure, rows }) => ({
        name: `CER, ${measure}`,
        points: rows.map(({ row, sentence, part }) => ({ x: row.step, y: row[field], sentence, part })),
      })),
      { name: 'ACER', isReference: true, points: curves[0].rows.map(({ row }) => ({ x: row.step, y: row.acer })) },
    ],
  })
  const { postEdits, ...counts } = effort
  return {
    effort: {
      protocol: name,
      ...counts,
      tcer: 100 * ratio(postEdits, effort.goldParts),
      tcac: 100 * ratio(effort.corrections, effort.goldParts),
      reduction: 100 * ratio(postEdits - effort.corrections, postEdits),
    },
    steps: curves.flatMap(({ rows }) => rows.map(({ row }) => row)),
    plots: [plot('cer', 'one threshold'), plot('cerPerStep', 'a threshold for each step')],
    errors: test[0].ranked(measures[measures.length - 1][0], isWrong).surestErrors(),
  }
}
