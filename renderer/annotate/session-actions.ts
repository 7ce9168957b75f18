import type { Action } from '../shared/actions'
import { app } from '../shared/app.svelte'
import type { ProjectSession } from './project-session.svelte'

export function sessionActions(session: ProjectSession): Action[] {
  const position = (): number => session.sentence?.position ?? 0
  const hasNext = (): boolean => position() + 1 < session.project.sentences
  const accept = (): void =>
    session.edit({ type: 'accept', accepted: true }, () => {
      if (hasNext()) session.open(position() + 1)
      else if (session.progress.accepted === session.project.sentences) {
        const offer = { title: 'Export the trees', run: () => void app.exportTrees() }
        app.notify({ tone: 'info', text: 'Every sentence is accepted.', offer })
      }
    })
  const goTo = (): void =>
    app.ask({
      title: `Go to sentence (1 to ${session.project.sentences})`,
      choices: [],
      describeTyped: (typed) => session.rows.get(Number(typed) - 1)?.text ?? '',
      answer: (typed) => session.open(Math.min(Math.max(parseInt(typed) || 1, 1), session.project.sentences) - 1),
    })
  const toggle = (id: 'reparse' | 'validateOnCorrection', title: string, keys?: string[]): Action => ({
    id: `toggle-${id}`,
    title,
    group: 'View and modes',
    keys,
    run: () => app.toggle(id),
  })

  const sentences: Omit<Action, 'group'>[] = [
    { id: 'accept', title: 'Accept and go on', keys: ['Enter'], run: accept },
    {
      id: 'unaccept',
      title: 'Take back the acceptance',
      keys: ['Shift+Enter'],
      applies: () => session.sentence?.status === 'accepted',
      run: () => session.edit({ type: 'accept', accepted: false }),
    },
    {
      id: 'next',
      title: 'Next sentence',
      keys: ['J', 'PageDown'],
      applies: hasNext,
      run: () => session.open(position() + 1),
    },
    {
      id: 'previous',
      title: 'Previous sentence',
      keys: ['K', 'PageUp'],
      applies: () => position() > 0,
      run: () => session.open(position() - 1),
    },
    { id: 'go-to', title: 'Go to sentence…', keys: ['G'], run: goTo },
    {
      id: 'undo',
      title: 'Undo',
      keys: ['Mod+Z'],
      applies: () => session.progress.canUndo,
      run: () => session.travel('undo'),
    },
    {
      id: 'redo',
      title: 'Redo',
      keys: ['Mod+Shift+Z', 'Mod+Y'],
      applies: () => session.progress.canRedo,
      run: () => session.travel('redo'),
    },
  ]
  return [
    ...sentences.map((action) => ({ ...action, group: 'Sentences' })),
    toggle('reparse', 'Switch reparsing on or off', ['Shift+R']),
    toggle('validateOnCorrection', 'Switch whether a correction validates all before it'),
  ]
}
