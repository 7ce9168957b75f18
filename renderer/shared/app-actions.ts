import type { Params } from '../../common/contract'
import { applies, keyLabel, type Action } from './actions'
import { app, PLACES, type Place } from './app.svelte'
import { pickFiles, toUpload } from './files'
import { chooseModel } from './models'

const hasProject = (): boolean => Boolean(app.state?.project)
const hasPhrases = (): boolean => app.state?.project?.trees === 'constituency'

function configure(changes: () => Promise<Params<'project.configure'>>, done: string): Promise<boolean> {
  return app.attempt(null, async () => {
    await app.client.call('project.configure', await changes())
    app.notify({ tone: 'info', text: done })
  })
}

function chooseHeadRules(): void {
  app.ask({
    title: 'Head rules for this project',
    choices: [
      { value: 'built in', title: 'Penn English', hint: 'built in' },
      { value: 'file', title: 'From a file…' },
    ],
    answer: async (source) => {
      for (const file of source === 'file' ? await pickFiles(false) : [null])
        await configure(async () => ({ headRules: file && (await toUpload(file)) }), 'The head rules are changed.')
    },
  })
}

export function appActions(all: () => Action[]): Action[] {
  const palette = (): void =>
    app.ask({
      title: 'Commands',
      choices: all()
        .filter((action) => !action.keyOnly && action.id !== 'palette' && applies(action))
        .map((action) => ({ value: action.id, title: action.title, keys: keyLabel(action) })),
      answer: (id) =>
        all()
          .find((action) => action.id === id)
          ?.run(),
    })
  const theme = (): void =>
    app.ask({
      title: 'Theme',
      choices: [
        { value: 'system', title: 'Follow the system' },
        { value: 'light', title: 'Light' },
        { value: 'dark', title: 'Dark' },
      ],
      answer: (value) => app.change({ theme: value as 'system' | 'light' | 'dark' }),
    })
  const actions: Omit<Action, 'group'>[] = [
    { id: 'open', title: 'Open…', keys: ['Mod+O'], run: () => void app.chooseFiles('new') },
    {
      id: 'open-folder',
      title: 'Open a folder…',
      applies: () => Boolean(app.state?.hasDialogs),
      run: () => void app.chooseFiles('new', true),
    },
    { id: 'paste', title: 'Paste text…', run: () => (app.sheet = { name: 'paste', text: '' }) },
    {
      id: 'import',
      title: 'Add files to the project…',
      applies: hasProject,
      run: () => void app.chooseFiles('current'),
    },
    {
      id: 'export',
      title: 'Export the trees…',
      keys: ['Mod+E'],
      applies: hasProject,
      run: () => void app.exportTrees(),
    },
    {
      id: 'export-dependencies',
      title: 'Export as dependency trees…',
      applies: hasPhrases,
      run: () => void app.save(() => app.client.call('project.export', { to: 'conllu' })),
    },
    { id: 'head-rules', title: 'Choose the head rules…', applies: hasPhrases, run: chooseHeadRules },
    {
      id: 'predict-function-tags',
      title: 'Switch the prediction of function tags on or off',
      applies: hasPhrases,
      run: () => {
        const functionTags = !app.state?.project?.functionTags
        void configure(async () => ({ functionTags }), `New trees get ${functionTags ? '' : 'no '}function tags.`)
      },
    },
    { id: 'model', title: 'Choose the model…', applies: hasProject, run: () => chooseModel() },
    {
      id: 'close',
      title: 'Close the project',
      applies: hasProject,
      run: () => void app.attempt(null, () => app.client.call('project.close', {})),
    },
    ...Object.entries(PLACES).map(([place, title], index) => ({
      id: `go-${place}`,
      title: `Go to ${title}`,
      keys: [`Mod+${index + 1}`],
      run: () => app.go(place as Place),
    })),
    { id: 'theme', title: 'Theme…', run: theme },
    { id: 'palette', title: 'Command palette', keys: ['Mod+K', 'Mod+Shift+P'], run: palette },
    { id: 'shortcuts', title: 'Keyboard shortcuts', keys: ['?', 'F1'], run: () => (app.sheet = { name: 'shortcuts' }) },
  ]
  return actions.map((action) => ({ ...action, group: 'Workbench' }))
}
