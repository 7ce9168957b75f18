import { tick } from 'svelte'
import { QUEUE_ORDERS, type QueueOrder } from '../../../common/queue'
import type { Action } from '../../shared/actions'
import { app } from '../../shared/app.svelte'
import { paintedAsPng } from '../../shared/files'
import TextSheet from '../../shared/TextSheet.svelte'
import { inGroup } from '../editor-actions'
import { rulesFor } from '../kinds'
import AcceptSureSheet from './AcceptSureSheet.svelte'
import EffortSheet from './EffortSheet.svelte'
import HitSheet from './HitSheet.svelte'
import { chooseLanguage } from '../../shared/models'
import LearningSheet from './LearningSheet.svelte'
import { FILTERS, type Review } from './review.svelte'

const LABEL_SET_ADVICE =
  'A line is a field and its values. “level 1” or “level 2” checks fewer of Universal Dependencies’ rules.'

function askPicture(id: number): void {
  app.ask({
    title: 'Export this tree as',
    choices: [
      { value: 'svg', title: 'SVG' },
      { value: 'png', title: 'PNG' },
      { value: 'latex', title: 'LaTeX', hint: 'forest or tikz-dependency' },
    ],
    answer: (form) =>
      void app.save(async () => {
        const svg = form === 'png' ? await app.client.call('sentence.picture', { id, form: 'preview' }) : null
        return app.client.call('sentence.picture', {
          id,
          form: form as 'svg' | 'png' | 'latex',
          png: svg?.base64 && (await paintedAsPng(svg.base64)),
        })
      }),
  })
}

export function reviewActions(review: Review): Action[] {
  const { session } = review
  const search = async (): Promise<void> => {
    review.show('search')
    await tick()
    document.getElementById('pattern')?.focus()
  }
  const askQueue = (): void =>
    app.ask({
      title: 'Order or filter the queue',
      choices: [
        ...Object.entries(QUEUE_ORDERS).map(([value, title]) => ({ value, title, hint: 'order' })),
        ...Object.entries(FILTERS).map(([value, { title }]) => ({ value, title, hint: 'filter' })),
      ],
      answer: (value) => {
        if (value in FILTERS) review.filter = value as keyof typeof FILTERS
        else review.order = value as QueueOrder
        review.show('queue')
        void review.sort(true)
      },
    })
  const editLabelSet = (): Promise<boolean> =>
    app.attempt(null, async () => {
      const initial = (await app.client.call('labels.read', {})) || (await usedLabels())
      const save = (text: string): Promise<void> =>
        app.client.call('labels.write', { text }).then(() => session.reopen())
      app.show(TextSheet, { title: 'Label set', initial, advice: LABEL_SET_ADVICE, save })
    })
  const usedLabels = async (): Promise<string> => {
    const lines = rulesFor(session.project.trees).labelFields.map(
      async (field) => `# ${field} ${(await app.client.call('project.inventory', { field })).sort().join(' ')}\n`,
    )
    return `# What the project uses now. Take the # off a line to allow only its values.\n${(await Promise.all(lines)).join('')}`
  }

  return inGroup('The whole project', [
    { id: 'queue', title: 'Show the queue', run: () => review.show('queue') },
    { id: 'order', title: 'Order or filter the queue…', keys: ['Q'], run: askQueue },
    { id: 'accept-sure', title: 'Accept in bulk…', run: () => app.show(AcceptSureSheet, { session }) },
    { id: 'search', title: 'Search and replace', keys: ['Mod+F', '/'], run: () => void search() },
    {
      id: 'hit-trees',
      title: 'Show the hits as trees…',
      applies: () => review.findings.search.length > 0,
      run: () => app.show(HitSheet, { review }),
    },
    { id: 'audit', title: 'Audit for annotation errors', run: () => review.show('audit') },
    {
      id: 'fix',
      title: 'Apply the audit’s suggestion',
      keys: ['A'],
      applies: () => review.fix !== undefined,
      run: () => review.fix && session.edit(review.fix.command),
    },
    { id: 'team', title: 'Second annotator and agreement', run: () => review.show('team') },
    {
      id: 'adopt',
      title: 'Take the second annotator’s tree',
      keys: ['Shift+A'],
      applies: () => Boolean(session.sentence?.sheet?.opinion),
      run: () => session.edit({ type: 'adopt' }),
    },
    {
      id: 'picture',
      title: 'Export this tree as SVG, PNG or LaTeX…',
      applies: () => session.sentence !== null,
      run: () => askPicture(session.sentence?.id ?? 0),
    },
    {
      id: 'export-csv',
      title: 'Export the confidences as CSV…',
      run: () => void app.save(() => app.client.call('project.export', { to: 'csv' })),
    },
    {
      id: 'export-misc',
      title: 'Export with the confidences in MISC…',
      applies: () => session.project.trees === 'dependency',
      run: () => void app.save(() => app.client.call('project.export', { confidences: true })),
    },
    {
      id: 'language',
      title: 'Choose the language…',
      applies: () => session.model.languages !== undefined,
      run: () => chooseLanguage(session.model.languages ?? []),
    },
    { id: 'learning', title: 'Learning from gold trees…', run: () => app.show(LearningSheet, { session }) },
    { id: 'label-set', title: 'Label set and level of validation…', run: () => void editLabelSet() },
    { id: 'effort', title: 'Effort by annotator and day…', run: () => app.show(EffortSheet, {}) },
  ])
}
