/** The commands that keep a project in step with its files, and rearrange what it holds. */
import type { Command } from 'commander'
import { SIDES } from '../../../common/merging'
import type { Locations } from '../../services/files/locations'
import { choice, integer, OUT } from './arguments'

const DOCUMENT = ['<document>', 'a file’s name or path in the project, or a newdoc id'] as const
const SENTENCE = ['<sentence>', 'its number from 1, or its id; id:12 is the id 12'] as const
const PLACE = ['<place>', 'the number that it is to have, from 1', integer(1, 2 ** 31)] as const

const arranging = (): Promise<typeof import('./arrange')> => import('./arrange')

export function addProjectCommands(program: Command, locations: Locations): void {
  program
    .command('sync')
    .description('merge what has changed in a project’s source files; exits with 1 if conflicts are left')
    .argument('<project>')
    .addOption(choice('--take <side>', 'settle conflicts: ours is the project’s side, and theirs the file’s', SIDES))
    .option('--sentence <sentence>', 'with --take: only this one’s, by its number or id')
    .option('--json', 'print one JSON object')
    .action(async (project, options) => (await import('./sync')).sync(project, options))

  program
    .command('merge-file')
    .description('merge two versions of a treebank file, as a git merge driver; exits with 1 if conflicts are left')
    .argument('<base>', 'the version that both started from')
    .argument('<ours>')
    .argument('<theirs>')
    .option(...OUT)
    .action(async (base, ours, theirs, options) =>
      (await import('./merge-file')).mergeFiles([base, ours, theirs], options),
    )

  const documents = program
    .command('documents')
    .description('list, rename, remove and reorder a project’s files and documents')
  const onDocument = (name: string, description: string): Command =>
    documents.command(name).description(description).argument('<project>')
  onDocument('list', 'the files, each with the documents in it')
    .option('--json', 'print one JSON object a file')
    .action(async (project, options) => (await arranging()).listDocuments(project, options))
  onDocument('rename', 'change a file’s name in the project, or a document’s id')
    .argument(...DOCUMENT)
    .argument('<name>')
    .action(async (project, document, name) => (await arranging()).renameDocument(project, document, name))
  onDocument('remove', 'take a file out of the project, or delete a document’s sentences')
    .argument(...DOCUMENT)
    .action(async (project, document) => (await arranging()).removeDocument(project, document))
  onDocument('move', 'move a file among the files, or a document within its file')
    .argument(...DOCUMENT)
    .argument(...PLACE)
    .action(async (project, document, place) => (await arranging()).moveDocument(project, document, place - 1))

  const sentences = program.command('sentences').description('insert, delete, move and flag a project’s sentences')
  const onSentence = (parent: Command, name: string, description: string): Command =>
    parent
      .command(name)
      .description(description)
      .argument('<project>')
      .argument(...SENTENCE)
  const run = async (project: string, sentence: string, command: import('./arrange').OnSentence): Promise<void> =>
    (await arranging()).arrangeSentence(project, sentence, command, locations)
  onSentence(documents, 'start', 'start a CoNLL-U document at a sentence')
    .argument('<name>')
    .action((project, sentence, name) => run(project, sentence, { type: 'nameDocument', name }))
  onSentence(sentences, 'insert', 'insert sentences after this one')
    .argument('<text>', 'plain sentences, one a line, or trees')
    .option('--before', 'before it instead')
    .action((project, sentence, text, { before }) =>
      run(project, sentence, { type: 'insertSentences', text, where: before ? 'before' : 'after' }),
    )
  onSentence(sentences, 'delete', 'delete it').action((project, sentence) =>
    run(project, sentence, { type: 'deleteSentence' }),
  )
  onSentence(sentences, 'move', 'move it')
    .argument(...PLACE)
    .action((project, sentence, place) => run(project, sentence, { type: 'moveSentence', to: place - 1 }))
  onSentence(sentences, 'flag', 'flag it to ask about later')
    .argument('[note]', 'what to ask', '')
    .action((project, sentence, note) => run(project, sentence, { type: 'flag', note }))
  onSentence(sentences, 'unflag', 'take its flag off').action((project, sentence) =>
    run(project, sentence, { type: 'flag', note: null }),
  )
  onSentence(sentences, 'unaccept', 'take back its acceptance').action(async (project, sentence) =>
    (await arranging()).unaccept(project, sentence),
  )
  onSentence(sentences, 'revert', 'take it back to what its file holds').action((project, sentence) =>
    run(project, sentence, { type: 'revert' }),
  )

  for (const direction of ['undo', 'redo'] as const)
    program
      .command(direction)
      .description(
        direction === 'undo' ? 'take back a project’s last step' : 'make the last step that was undone again',
      )
      .argument('<project>')
      .action(async (project) => (await arranging()).travel(project, direction))
}
