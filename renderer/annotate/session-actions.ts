import type { Action } from '../shared/actions'
import { app } from '../shared/app.svelte'
import type { Review } from './review/review.svelte'

export function sessionActions(review: Review): Action[] {
  const { session } = review
  const move = (step: 1 | -1): Pick<Action, 'applies' | 'run'> => ({
    applies: () => review.neighbour(step) !== null,
    run: () => review.go(review.neighbour(step) as number),
  })
  const accept = (): void =>
    session.edit({ type: 'accept', accepted: true }, () => {
      if (review.neighbour(1) !== null) move(1).run()
      else if (session.progress.accepted === session.size) {
        const offer = { title: 'Export the trees', run: () => void app.exportTrees() }
        app.notify({ tone: 'info', text: 'Every sentence is accepted.', offer })
      }
    })
  const goTo = (): void =>
    app.ask({
      title: `Go to sentence (1 to ${session.size})`,
      choices: [],
      describeTyped: (typed) => session.rows.get(Number(typed) - 1)?.text ?? '',
      answer: (typed) => session.open(Math.min(Math.max(parseInt(typed) || 1, 1), session.size) - 1),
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
      ...move(1),
    },
    {
      id: 'previous',
      title: 'Previous sentence',
      keys: ['K', 'PageUp'],
      ...move(-1),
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
