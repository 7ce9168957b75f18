/** A report as CSV, and as one HTML page that needs nothing else. */
import { chartOf, formatCell, isNumberColumn, type Cell, type Report, type ReportTable } from '../../common/report'
import { readBrackets } from '../treebank/formats/brackets'
import { readConllu } from '../treebank/formats/conllu'
import { csvLine } from '../treebank/formats/csv'
import { escapeMarkup, writeSvg } from '../treebank/formats/pictures'

/** One table with a column for every field of the report's tables and plots. The first column says which a row is from. */
export function writeReportCsv({ tables, plots, errors }: Report): string {
  const rows: Record<string, Cell | undefined>[] = [
    ...tables.flatMap(({ id, rows: own }) => own.map((row) => ({ table: id, ...row }))),
    ...plots.flatMap(({ id, series }) =>
      series.flatMap(({ name, points }) => points.map((point) => ({ table: `plot ${id}`, series: name, ...point }))),
    ),
    ...errors.map((error) => ({ table: 'errors', ...error })),
  ]
  const columns = [...new Set(rows.flatMap(Object.keys))]
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))].map(csvLine).join('')
}

const STYLE = `
body { max-width: 1100px; margin: 32px auto; padding: 0 20px; color: #1c2128; font: 14px/1.45 system-ui, sans-serif }
h2 { margin: 28px 0 4px; font-size: 16px } p { margin: 4px 0; color: #59636f }
table { border-collapse: collapse } th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid #dde1e7; text-align: left }
.number { text-align: right; font-variant-numeric: tabular-nums }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(440px, 1fr)); gap: 0 24px } .plot { height: 340px }
button { padding: 0; border: 0; background: none; color: #1f5fbf; font: inherit; cursor: pointer; text-align: left }
dialog { max-width: 94vw; border: 1px solid #dde1e7; border-radius: 8px } dialog div { overflow: auto }`

const SCRIPT = `
const { charts, pictures } = JSON.parse(document.getElementById('data').textContent)
const dialog = document.querySelector('dialog')
function show(sentence, part) {
  dialog.querySelector('h2').textContent = 'Gold tree of sentence ' + sentence
  dialog.querySelector('p').textContent = 'In question: ' + part
  dialog.querySelector('div').innerHTML = pictures[sentence]
  dialog.showModal()
}
document.querySelectorAll('canvas').forEach((canvas, index) => {
  charts[index].options.onClick = (event, [hit]) => {
    const point = hit && charts[index].data.datasets[hit.datasetIndex].data[hit.index]
    if (point && point.sentence) show(point.sentence, point.part)
  }
  new Chart(canvas, charts[index])
})
for (const button of document.querySelectorAll('[data-sentence]')) button.onclick = () => show(button.dataset.sentence, button.textContent)`

function htmlTable({ title, note, columns, rows }: ReportTable): string {
  const kindOf = (key: string): string => (isNumberColumn(rows, key) ? ' class="number"' : '')
  const line = (tag: string, cells: Record<string, Cell>): string =>
    `<tr>${Object.keys(columns)
      .map((key) => `<${tag}${kindOf(key)}>${escapeMarkup(formatCell(rows, key, cells[key]))}</${tag}>`)
      .join('')}</tr>\n`
  return `<h2>${escapeMarkup(title)}</h2>\n<p>${escapeMarkup(note ?? '')}</p>\n<table>\n${line('th', columns)}${rows.map((row) => line('td', row)).join('')}</table>\n`
}

/** `chartLibrary` is the text of Chart.js's browser build. */
export function writeReportHtml(
  { title, setting, tables, plots, errors, sentences }: Report,
  chartLibrary: string,
): string {
  const picture = (text: string): string =>
    writeSvg(text.startsWith('(') ? [...readBrackets(text, 'report')] : readConllu(text, 'report'))
  const data = {
    charts: plots.map((plot) => chartOf(plot, { text: '#59636f', grid: '#e9ecf1' })),
    pictures: Object.fromEntries(Object.entries(sentences).map(([number, text]) => [number, picture(text)])),
  }
  const errorRows = errors.map(
    ({ sentence, part, confidence }) =>
      `<tr><td class="number">${sentence}</td><td><button data-sentence="${sentence}">${escapeMarkup(part)}</button></td><td class="number">${confidence.toFixed(3)}</td></tr>`,
  )
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
<h1>${escapeMarkup(title)}</h1>
<p>${escapeMarkup(
    Object.entries(setting)
      .map(([name, value]) => `${name}: ${value}`)
      .join(' · '),
  )}</p>
${tables.map(htmlTable).join('')}
<div class="plots">${plots.map((plot) => `<section><h2>${escapeMarkup(plot.title)}</h2><div class="plot"><canvas></canvas></div></section>`).join('\n')}</div>
<p>A click on a point opens a sentence that lies there.</p>
${errors.length > 0 ? `<h2>The errors that it was surest of</h2>\n<table><tr><th>Sentence</th><th>Part</th><th>Confidence</th></tr>\n${errorRows.join('\n')}</table>` : ''}
<dialog><h2></h2><p></p><div></div><form method="dialog"><button>Close</button></form></dialog>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${chartLibrary.replace(/\/\/# sourceMappingURL.*/, '')}</script>
<script>${SCRIPT}</script>
</html>
`
}
