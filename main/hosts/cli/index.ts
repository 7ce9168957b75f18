import { resolve } from 'node:path'
import { Command, Option } from 'commander'
import { UserError } from '../../../common/errors'
import { LIMITS } from '../../../common/limits'
import { version } from '../../../package.json'
import { DECODERS, DEFAULT_NODE_COST } from '../../constituency/decoders'
import { DEFAULT_SETTINGS } from '../../constituency/pcfg/counts'
import { locate } from '../../services/locations'
import { fraction, horizontalOrder, integer, methodList } from './arguments'

const locations = locate(resolve(__dirname, '..', '..'))
const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices)
const MODEL = [
  '--model <name|file>',
  'english-constituency, atis, a trained model, or a grammar in NLTK’s form',
] as const
const NORMALISE = ['--normalise', 'scale a grammar’s rules so that each symbol’s sum to 1'] as const
const OUT = ['--out <file>', 'write here instead of to standard output'] as const

// Each command's code is loaded when it runs, so that none pays for another's libraries.
const program = new Command('treesure')
  .description(
    'A workbench for treebank annotation, with parsers that say how sure they are.\nWithout a command, it opens the window.',
  )
  .version(version)
  .enablePositionalOptions()
  .helpCommand(true)
  .showHelpAfterError('(--help lists the options)')
  .argument('[file...]', 'a project, or text and bracket files')
  .option(...MODEL)
  .option(...NORMALISE)
  .action(async (files, options) => (await import('./start')).start(files, options, locations))

program
  .command('serve')
  .description('open the workbench in a browser on this machine')
  .argument('[file...]', 'a project, or text and bracket files')
  .option('--port <n>', 'the loopback port; 0 takes any free one', integer(0, 65535), 0)
  .option(...MODEL)
  .option(...NORMALISE)
  .action(async (files, options) => (await import('./serve')).serve(files, options, locations))

program
  .command('parse')
  .description('parse sentences, and say how sure the parser is of each node')
  .argument('[file]', 'the input, or - for standard input', '-')
  .option(...MODEL, 'english-constituency')
  .option(...NORMALISE)
  .addOption(
    choice('--input <form>', 'lines and tokens have one sentence a line', [
      'text',
      'lines',
      'tokens',
      'brackets',
      'conllu',
    ]).default('text'),
  )
  .addOption(choice('--output <form>', 'json has one object a line', ['brackets', 'json']).default('brackets'))
  .option('--confidence <methods>', 'for JSON, separated by commas', methodList, ['posterior'])
  .option('--n-best <k>', 'for JSON: also list the k best trees', integer(1, LIMITS.nBest))
  .option('--constraints <file>', 'one JSON object a line, with "require", "forbid" and "prefix"')
  .option('--gold-tags', 'keep the tags of bracket or CoNLL-U input')
  .addOption(
    choice(
      '--decoder <name>',
      'the likeliest tree, the most nodes right, or relabelling by posterior',
      DECODERS,
    ).default('viterbi'),
  )
  .option(
    '--node-cost <p>',
    'for the recall decoder: the posterior that a phrase must pass',
    fraction,
    DEFAULT_NODE_COST,
  )
  .option('--threads <n>', 'how many sentences to parse at once', integer(1, 256), 1)
  .action(async (file, options) => (await import('./parse')).parse(file, options, locations))

program
  .command('train')
  .description('train a model on a treebank')
  .command('pcfg')
  .description('a Markovised PCFG, by relative frequencies')
  .requiredOption('--train <file...>', 'bracket files')
  .requiredOption('--out <file>', 'where the model goes')
  .option('--dev <file>', 'a bracket file to report F1 on')
  .option(
    '--horizontal <h>',
    'siblings that a helper symbol remembers, or inf',
    horizontalOrder,
    DEFAULT_SETTINGS.horizontal ?? Infinity,
  )
  .option(
    '--vertical <v>',
    'labels in a phrase’s symbol: 1 is its own, 2 adds its parent’s',
    integer(1, 10),
    DEFAULT_SETTINGS.vertical,
  )
  .option('--tag-parents', 'annotate tags with their parent too', false)
  .addOption(
    choice('--unknown <model>', 'by shape and suffix, or one small probability under every tag', [
      'classes',
      'floor',
    ]).default(DEFAULT_SETTINGS.unknown),
  )
  .option('--seed <n>', 'taken by every kind of model; counting rules has no use for it', integer(0, 2 ** 32))
  .action(async (options) => (await import('./train')).trainPcfg(options))

program
  .command('evaluate')
  .description('score trees against gold trees by PARSEVAL')
  .argument('<gold>')
  .argument('<system>', 'a bracket file, or - for standard input')
  .option('--json', 'print one JSON object')
  .action(async (gold, system, options) => (await import('./evaluate')).evaluate(gold, system, options))

program
  .command('convert')
  .description('write trees, text or a grammar in another form')
  .argument('<file>', 'the input, or - for standard input')
  .addOption(
    choice('--to <form>', 'grammar is for a grammar in NLTK’s form', [
      'brackets',
      'json',
      'svg',
      'latex',
      'text',
      'grammar',
    ]).makeOptionMandatory(),
  )
  .option('--strip', 'leave out function tags, indices and empty elements')
  .option('--indent', 'for brackets: a line for each phrase')
  .option('--normal-form', 'for a grammar: at most two symbols or one word on the right')
  .option(...NORMALISE)
  .option(...OUT)
  .action(async (file, options) => (await import('./convert')).convert(file, options))

program
  .command('import')
  .description('add text or bracket files to a project, which is created if need be')
  .argument('<project>')
  .argument('<file...>')
  .addOption(
    choice('--input <form>', 'without it, text and brackets are told apart by content', [
      'text',
      'lines',
      'tokens',
      'brackets',
    ]),
  )
  .option(...MODEL)
  .option(...NORMALISE)
  .action(async (project, files, options) =>
    (await import('./project')).importFiles(project, files, options, locations),
  )

program
  .command('export')
  .description('write a project’s trees; what nobody edited is as it came in')
  .argument('<project>')
  .addOption(choice('--to <form>', 'what to write', ['brackets', 'text']).default('brackets'))
  .option('--accepted', 'only the accepted sentences')
  .option(...OUT)
  .action(async (project, options) => (await import('./project')).exportFile(project, options, locations))

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code !== 'EPIPE') console.error(`treesure: cannot write the output: ${error.message}`)
  process.exit(error.code === 'EPIPE' ? 0 : 1)
})

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof UserError ? error.message : error)
  process.exitCode = 1
})
