import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import type { Report } from '../../../common/report'
import { writeReportCsv, writeReportHtml } from '../../evaluation/report-files'
import { readBytes } from '../files/files'
import type { Locations } from '../files/locations'

export function writeReport(report: Report, form: 'json' | 'csv' | 'html', { root }: Locations): string {
  if (form === 'json') return `${JSON.stringify(report)}\n`
  if (form === 'csv') return writeReportCsv(report)
  const folder = dirname(createRequire(join(root, 'package.json')).resolve('chart.js'))
  return writeReportHtml(report, readBytes(join(folder, 'chart.umd.min.js')).toString())
}
