import type { PlotPoint, ReportError, ReportPlot, ReportTable } from '../../../common/report'
import { Ranking, ratio, reliability, type Tie } from '../../engine/tuning/error-detection'
import type { MarkedPart } from '../../engine/tuning/trial'

const CURVE_POINTS = 20
const LISTED_ERRORS = 25
const PROBABILITIES = ['posterior', 'calibrated', 'calibrated-label']

export type PartTest = (part: MarkedPart) => boolean
export const hasWrongHeadOrSpan: PartTest = ({ isRight }) => !isRight

export const DIAGONAL: ReportPlot['series'][number] = {
  name: 'diagonal',
  isReference: true,
  points: [
    { x: 0, y: 0 },
    { x: 1, y: 1 },
  ],
}

/** The parts of many parses, each with its confidences by several measures. */
export class Sample {
  readonly parts: (MarkedPart & { sentence: number })[] = []
  private readonly values = new Map<string, number[]>()

  add(sentence: number, parts: MarkedPart[], byMeasure: Record<string, number[]>): void {
    for (const part of parts) this.parts.push({ ...part, sentence })
    for (const [measure, values] of Object.entries(byMeasure)) {
      if (!this.values.has(measure)) this.values.set(measure, [])
      this.values.get(measure)?.push(...values)
    }
  }

  ranked(measure: string, isWrong: PartTest, keep: PartTest = () => true): RankedSample {
    const kept = [...this.parts.keys()].filter((index) => keep(this.parts[index]))
    const values = this.values.get(measure) ?? []
    return new RankedSample(
      kept.map((index) => values[index]),
      kept.map((index) => this.parts[index]),
      isWrong,
    )
  }
}

/** A ranking whose curves know which sentence each point comes from. */
export class RankedSample extends Ranking {
  constructor(
    confidences: number[],
    private readonly parts: Sample['parts'],
    isWrong: PartTest,
  ) {
    super(confidences, parts.map(isWrong))
  }

  point(x: number, y: number, example: number | undefined): PlotPoint {
    const part = this.parts[example ?? -1]
    return { x, y, ...(part && { sentence: part.sentence, part: part.name }) }
  }

  private get steps(): { recall: number; precision: number; looked: number; tie: Tie | undefined }[] {
    return Array.from({ length: CURVE_POINTS }, (_, step) => ({
      recall: (step + 1) / CURVE_POINTS,
      ...this.atRecall((step + 1) / CURVE_POINTS),
    }))
  }

  precisionRecallCurve(): PlotPoint[] {
    return this.steps.map(({ recall, precision, tie }) => this.point(recall, precision, tie?.example))
  }

  /** Wrong parts flagged, against right parts flagged. */
  rocCurve(): PlotPoint[] {
    const inner = this.steps.map(({ recall, looked, tie }) =>
      this.point(ratio(looked - recall * this.errors, this.size - this.errors), recall, tie?.example),
    )
    return [{ x: 0, y: 0 }, ...inner, { x: 1, y: 1 }]
  }

  reliabilityCurve(): PlotPoint[] {
    return reliability(this).bins.map(({ centre, accuracy, example }) => this.point(centre, accuracy, example))
  }

  /** The share of the errors found in the least sure 1, 5 and 10%, in percent. */
  foundInTops(): Record<string, number> {
    return Object.fromEntries([1, 5, 10].map((top) => [`top${top}`, 100 * this.foundInTop(top / 100).found]))
  }

  surestErrors(): ReportError[] {
    const surest = this.ties
      .filter(({ errors }) => errors > 0)
      .slice(-LISTED_ERRORS)
      .reverse()
    return surest.map(({ example, confidence }) => ({
      sentence: this.parts[example].sentence,
      part: this.parts[example].name,
      confidence,
    }))
  }
}

/** Unlike average precision, these measures do not fall as a parser makes fewer errors. */
export function separationTable(title: string, results: { method: string; ranking: RankedSample }[]): ReportTable {
  return {
    id: 'separation',
    title,
    note: 'Coverage is the greatest share of the parts that a threshold passes with 99% of them right. A method that gives probabilities expects as many errors as they fall short of 1.',
    columns: {
      method: 'Method',
      rocArea: 'ROC area',
      coverage: 'Coverage %',
      top10: 'Errors in the least sure tenth %',
      expectedErrors: 'Expected errors',
      errors: 'Real errors',
    },
    rows: results.map(({ method, ranking }) => ({
      method,
      rocArea: ranking.rocArea(),
      coverage: 100 * ranking.coverageAt(0.99),
      top10: ranking.foundInTops().top10,
      expectedErrors: PROBABILITIES.includes(method) ? Math.round(ranking.expectedErrors()) : null,
      errors: ranking.errors,
    })),
  }
}

export const TOP_COLUMNS = { top1: 'Found in top 1%', top5: 'In top 5%', top10: 'In top 10%' }
