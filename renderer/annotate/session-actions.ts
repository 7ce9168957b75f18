import type { Action } from '../shared/actions'
import { app } from '../shared/app.svelte'
import type { Review } from './review/review.svelte'

async function tellWhatIsLeft(review: Review): Promise<void> {
  const { unaccepted, flagged, conflicts } = await app.client.call('project.remaining', {})
  const left = [
    { count: conflicts, filter: 'conflict', what: 'in conflict' },
    { count: unaccepted, filter: 'open', what: 'not accepted' },
    { count: flagged, filter: 'flagged', what: 'to ask about' },
  ] as const
  const open = left.filter(({ count }) => count > 0)
  if (open.length === 0) {
    const offer = { title: 'Export the trees', run: () => void app.exportTrees() }
    return app.notify({ tone: 'info', text: 'Every sentence is accepted.', offer })
  }
  app.notify({
    tone: 'info',
    text: `That was the last in the list. Left: ${open.map(({ count, what }) => `${count.toLocaleString('en')} ${what}`).join(', ')}.`,
    stays: true,
    offer: { title: `Show those ${open[0].what}`, run: () => review.showOnly(open[0].filter) },
  })
}

export function sessionActions(review: Review): Action[] {
  const { session } = review
  const move = (step: 1 | -1): Pick<Action, 'applies' | 'run'> => ({
    applies: () => review.neighbour(step) !== null,
    run: () => review.go(review.neighbour(step) as number),
  })
  const accept = (): void =>
    session.edit({ type: 'accept', accepted: true }, () => {
      if (review.neighbour(1) !== null) move(1).run()
      else void app.attempt(null, () => tellWhatIsLeft(review))
    })
  const goTo = (): void =>
    app.ask({
      title: `Go to a sentence by its number (1 to ${session.size}) or its id`,
      choices: [],
      describeTyped: (typed) => (typed[0] === '0' ? '' : (session.rows.get(Number(typed) - 1)?.text ?? '')),
      search: async (name) =>
        (await app.client.call('sentence.find', { name })).map((row) => ({
          value: String(row.position + 1),
          // Ids differ at their ends, so a long one loses its start.
          title: (row.name ?? '').replace(/^.{2,}(.{24})$/u, '…$1'),
          hint: row.text,
        })),
      answer: (typed) => void app.attempt(null, () => open(typed)),
    })
  const open = async (typed: string): Promise<void> => {
    const number = /^[1-9]\d*$/.test(typed) ? Number(typed) : null
    if (number !== null && number <= session.size) return session.open(number - 1)
    const [row] = await app.client.call('sentence.find', { name: typed })
    if (row && (number === null || row.name === typed)) session.open(row.position)
    else if (number !== null) session.open(session.size - 1)
    else session.refusal = `No sentence has “${typed}” in its id.`
  }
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
    { id: 'go-to', title: 'Go to a sentence by number or id…', keys: ['G'], run: goTo },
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
