/** Tables 2 and 3 and figure 3 of Sánchez-Sáez, Sánchez and Benedí, and every method of a model on the same footing. */
import type { ReportPlot, ReportTable } from '../../../common/report'
import { relabel } from '../../engine/constituency/decoders'
import type { ConstituencyModel } from '../../engine/constituency/model'
import { pairedBootstrap, RESAMPLES } from '../bootstrap'
import { ratio, reliability } from '../../engine/tuning/error-detection'
import { Parseval } from '../../engine/tuning/parseval'
import { DIAGONAL, hasWrongHeadOrSpan, Sample, separationTable, type PartTest } from './sample'
import { onDevAndTest, type Findings, type Setup } from './setup'

const SUBSETS: Record<string, PartTest> = {
  all: () => true,
  phrases: ({ isTag }) => !isTag,
  tags: ({ isTag }) => isTag,
}
const ROC_AXES = { x: 'Right nodes flagged', y: 'Wrong nodes flagged' }

export async function constituentConfidence(setup: Setup): Promise<Findings> {
  setup.require('constituency')
  const given = setup.model?.trees === 'constituency' ? setup.model : null
  const grammars = setup.files.train?.length
    ? [1, 2, 3].map((vertical) => ({ name: `h=0, v=${vertical}`, model: () => setup.paperGrammar(vertical) }))
    : [{ name: 'the model', model: () => given as ConstituencyModel }]
  const results = []
  for (const { name, model } of grammars) results.push(await posteriorsOf(setup, name, model()))

  const tables: ReportTable[] = [
    {
      id: 'cer',
      title: 'Confidence error rate of the posterior',
      note: 'The baseline calls every node right. Each threshold is the best on dev.',
      columns: {
        grammar: 'Grammar',
        nodes: 'Nodes',
        count: 'Count',
        baselineCer: 'Baseline CER %',
        cer: 'CER %',
        reduction: 'Reduction %',
        rocArea: 'ROC area',
        threshold: 'Threshold',
      },
      rows: results.flatMap(({ rates }) => rates),
    },
    {
      id: 'relabelling',
      title: 'Relabelling by highest posterior',
      note: `The margin is half a 95% bootstrap interval, with B = ${RESAMPLES.toLocaleString('en')}.`,
      columns: {
        grammar: 'Grammar',
        metric: 'Metric',
        baseline: 'Viterbi',
        system: 'Relabelled',
        difference: 'Gain',
        margin: '±',
        pValue: 'p',
      },
      rows: results.flatMap(({ gains }) => gains),
    },
  ]
  const plots = results.map(({ plot }) => plot)
  if (!given) return { tables, plots, errors: results[0].errors }
  const methods = await methodsOf(setup, given)
  return { tables: [...tables, ...methods.tables], plots: [...plots, ...methods.plots], errors: methods.errors }
}

async function posteriorsOf(
  setup: Setup,
  grammar: string,
  model: ConstituencyModel,
): Promise<{ rates: ReportTable['rows']; gains: ReportTable['rows']; plot: ReportPlot; errors: Findings['errors'] }> {
  const [viterbi, relabelled] = [new Parseval(), new Parseval()]
  const [dev, test] = await onDevAndTest(async (role) => {
    const sample = new Sample()
    for await (const { trial, number } of setup.constituencyTrials(model, role, grammar)) {
      const { parts, distribution, assess } = trial.first()
      sample.add(number, parts, { posterior: assess(model.tuning).confidences('posterior') })
      if (role === 'dev') continue
      viterbi.add(trial.length, trial.gold, distribution.best().tree)
      relabelled.add(trial.length, trial.gold, relabel(distribution.best().tree, distribution.marginals()))
    }
    return sample
  })
  const subsets = Object.entries(SUBSETS).map(([nodes, keep]) => ({
    nodes,
    ranking: test.ranked('posterior', hasWrongHeadOrSpan, keep),
    threshold: dev.ranked('posterior', hasWrongHeadOrSpan, keep).thresholdByErrorRate(),
  }))
  return {
    rates: subsets.map(({ nodes, ranking, threshold }) => {
      const [baselineCer, cer] = [100 * ranking.baseline, 100 * ranking.confidenceErrorRate(threshold)]
      return {
        grammar,
        nodes,
        count: ranking.size,
        baselineCer,
        cer,
        reduction: 100 * ratio(baselineCer - cer, baselineCer),
        rocArea: ranking.rocArea(),
        threshold,
      }
    }),
    gains: (['F1', 'Tag accuracy'] as const).map((metric) => ({
      grammar,
      metric,
      ...pairedBootstrap(viterbi.tallies[metric], relabelled.tallies[metric], setup.random),
    })),
    plot: {
      id: `roc ${grammar}`,
      title: `ROC of the posterior: ${grammar}`,
      ...ROC_AXES,
      series: [...subsets.map(({ nodes, ranking }) => ({ name: nodes, points: ranking.rocCurve() })), DIAGONAL],
    },
    errors: subsets[1].ranking.surestErrors(),
  }
}

async function methodsOf(setup: Setup, model: ConstituencyModel): Promise<Findings> {
  const sample = new Sample()
  for await (const { trial, number } of setup.constituencyTrials(model, 'test', 'Every method')) {
    const { confidences } = trial.first().assess(model.tuning, { seed: setup.options.seed })
    sample.add(
      number,
      trial.first().parts,
      Object.fromEntries(model.methods.map((method) => [method, confidences(method)])),
    )
  }
  const results = model.methods.map((method) => ({
    method,
    phrases: sample.ranked(method, hasWrongHeadOrSpan, SUBSETS.phrases),
  }))
  const rows = results.map(({ method, phrases }) => {
    const [all, tags] = [SUBSETS.all, SUBSETS.tags].map((keep) => sample.ranked(method, hasWrongHeadOrSpan, keep))
    const rmse = method === 'delta' ? null : reliability(all).rmse
    return {
      method,
      rocAreaAll: all.rocArea(),
      rocAreaPhrases: phrases.rocArea(),
      rocAreaTags: tags.rocArea(),
      averagePrecision: all.averagePrecision(),
      rmse,
    }
  })
  const columns = {
    method: 'Method',
    rocAreaAll: 'ROC area',
    rocAreaPhrases: 'Phrases',
    rocAreaTags: 'Tags',
    averagePrecision: 'Average precision',
    rmse: 'Calibration RMSE',
  }
  const reliable = ['posterior', 'calibrated', 'kdfix'].map((name) => ({
    name,
    points: sample.ranked(name, hasWrongHeadOrSpan).reliabilityCurve(),
  }))
  return {
    tables: [
      { id: 'methods', title: 'Every method of the model', columns, rows },
      separationTable(
        'Telling right phrases from wrong',
        results.map(({ method, phrases }) => ({ method, ranking: phrases })),
      ),
    ],
    plots: [
      {
        id: 'roc methods',
        title: 'ROC on phrases, by method',
        ...ROC_AXES,
        series: [...results.map(({ method, phrases }) => ({ name: method, points: phrases.rocCurve() })), DIAGONAL],
      },
      {
        id: 'reliability',
        title: 'Reliability in 20 bins',
        x: 'Confidence',
        y: 'Share right',
        series: [...reliable, DIAGONAL],
      },
    ],
    errors: sample.ranked('calibrated', hasWrongHeadOrSpan, SUBSETS.phrases).surestErrors(),
  }
}
