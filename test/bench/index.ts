/** `npm run bench`: speed, as ratios and times from one run. docs/performance.md has the method. */
import { Command } from 'commander'
import { hasShared } from '../support/paths'
import { editLatency } from './edit-latency'
import { largeProject } from './scale'
import { trainingTime } from './training'
import { viterbiAgainstNltk } from './viterbi'

const options = new Command('npm run bench --')
  .option('--nltk <command>', 'a Python that has NLTK', '/usr/bin/python3')
  .option('--only <name>', 'viterbi, edit or training')
  .parse()
  .opts()

if (!hasShared) {
  console.error('The benchmarks need the treebanks; see docs/testing.md.')
  process.exit(1)
}
const benchmarks = {
  viterbi: () => viterbiAgainstNltk(options.nltk),
  edit: async () => [...(await editLatency('constituents')), ...(await editLatency('dependencies'))],
  training: trainingTime,
  scale: largeProject,
}
const rows = []
for (const [name, run] of Object.entries(benchmarks)) {
  if (options.only && options.only !== name) continue
  console.error(`Running ${name}…`)
  rows.push(...(await run()))
}
console.log('| Work | Measured | Target |\n| --- | --- | --- |')
for (const row of rows) console.log(`| ${row.join(' | ')} |`)
