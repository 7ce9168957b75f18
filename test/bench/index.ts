/** `npm run bench`: speed, as ratios and times from one run. docs/performance.md has the method. */
import { Command, Option } from 'commander'
import { hasShared, scratchFolder } from '../support/paths'
import { constituencyBatches, dependencyBatches, neuralBatches, oneSentence } from './batch'
import { editLatency } from './edit-latency'
import { growthWithLength } from './growth'
import { mergingTime } from './merging'
import { largeProject } from './scale'
import { trainingTime } from './training'
import { viterbiAgainstNltk } from './viterbi'
import { launchTime, memoryWithBothModels } from './window'

const folder = scratchFolder()
const benchmarks = {
  dependency: () => dependencyBatches(folder.path, options),
  constituency: () => constituencyBatches(folder.path, options),
  neural: () => neuralBatches(folder.path, options),
  viterbi: () => viterbiAgainstNltk(options.nltk),
  edit: async () => [...(await editLatency('constituents')), ...(await editLatency('dependencies'))],
  start: async () => [...(await launchTime()), ...oneSentence(folder.path), ...(await memoryWithBothModels())],
  growth: growthWithLength,
  training: trainingTime,
  scale: largeProject,
  merge: mergingTime,
}
const options = new Command('npm run bench --')
  .option('--udpipe <command>', 'tags and parses the CoNLL-U file {}')
  .option('--malt <command>', 'parses the CoNLL file {}')
  .option('--berkeley <command>', 'parses the tokenised lines in {} to standard output')
  .option('--nltk <command>', 'a Python that has NLTK', '/usr/bin/python3')
  .option('--transition <file>', 'a transition model of English EWT, which saves training one')
  .addOption(new Option('--only <name...>', 'run only these parts').choices(Object.keys(benchmarks)))
  .parse()
  .opts()

if (!hasShared) {
  console.error('The benchmarks need the treebanks; see docs/testing.md.')
  process.exit(1)
}
console.log('| Work | Measured | Target |\n| --- | --- | --- |')
try {
  for (const [name, run] of Object.entries(benchmarks)) {
    if (options.only && !options.only.includes(name)) continue
    for (const row of await run()) console.log(`| ${row.join(' | ')} |`)
  }
} finally {
  folder.remove()
}
