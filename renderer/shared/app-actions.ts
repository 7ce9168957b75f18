import { applies, keyLabel, type Action } from './actions'
import { app, PLACES, type Place } from './app.svelte'
import { chooseModel } from './models'

const hasProject = (): boolean => Boolean(app.state?.project)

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
