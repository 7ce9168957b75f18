<script lang="ts">
  import { ROOT } from '../../../common/dependency/tree'
  import type { Action } from '../../shared/actions'
  import { isolated } from '../../shared/bidi'
  import InspectorList from '../InspectorList.svelte'
  import InspectorPanel from '../InspectorPanel.svelte'
  import OptionRow from '../OptionRow.svelte'
  import DoubtedArcs from './DoubtedArcs.svelte'
  import { MOST_ALTERNATIVES, type ArcEditor } from './editor.svelte'

  const { editor, action }: { editor: ArcEditor; action(id: string): Action } = $props()
  const session = $derived(editor.session)
  const LISTS = [
    ['heads', 'Other heads'],
    ['labels', 'Other labels'],
  ] as const

  const row = $derived(editor.rows.find(({ id }) => id === String((editor.selected ?? -1) + 1)))
  const nameOf = (id: number): string => isolated(editor.formOf(id))
  const link = (head: number, word: number): string => `${nameOf(head)} → ${nameOf(word)}`

  const selection = $derived.by(() => {
    const { word, selected } = editor
    if (!word || selected === null) return null
    const buttons = {
      head: 'Head',
      label: 'Label',
      upos: 'UPOS',
      feats: 'Features',
      pin: word.pinned ? 'Unpin' : 'Pin',
      ban: 'Ban',
      validate: selected === editor.annotation.validated - 1 ? 'Unvalidate' : 'Validate',
      root: 'Make root',
      'split-word': 'Split',
      'merge-words': 'Merge',
    }
    const text =
      word.head === null ? 'No head yet' : word.head === ROOT ? 'The root' : `${word.deprel} of ${nameOf(word.head)}`
    return { title: editor.words[selected], text, buttons }
  })

  function describeOffer(rank: number): { label: string; text: string; note?: string } {
    const arcs = session.nBest?.[rank].arcs ?? []
    const changed = [...arcs.keys()].filter((index) => arcs[index].head !== editor.annotation.words[index].head)
    // Prefer an arc that the best tree lacks. Against an imported tree, all the n best may share their first change.
    const first = changed.find((index) => arcs[index].head !== session.nBest?.[0].arcs[index].head) ?? changed[0]
    if (first === undefined) return { label: '', text: 'the tree as shown' }
    return {
      label: arcs[first].deprel,
      text: link(arcs[first].head, first + 1),
      note: changed.length > 1 ? `+${changed.length - 1} more` : '',
    }
  }

  function describePart(index: number): { label: string; text: string } {
    const { deprel, head } = editor.annotation.words[index]
    return { label: deprel, text: link(head ?? ROOT, index + 1) }
  }
</script>

<InspectorPanel
  {editor}
  {action}
  {selection}
  {describeOffer}
  {describePart}
  advice="Drag from a head to its dependent, or straight up for the root."
>
  {#each LISTS as [list, title], place (list)}
    {#if editor.alternatives[list].length > 0}
      <InspectorList {title}>
        {#each editor.alternatives[list] as { command, ...row }, rank (rank)}
          <OptionRow
            key={String(place * MOST_ALTERNATIVES + rank + 1)}
            {...row}
            onclick={() => session.edit(command)}
          />
        {/each}
      </InspectorList>
    {/if}
  {/each}

  <DoubtedArcs {editor} />

  {#if row}
    <InspectorList title="More of this word">
      <OptionRow key="E" label="DEPS" text={row.deps} onclick={action('enhanced').run} />
      <OptionRow key="I" label="MISC" text={row.misc} onclick={action('misc').run} />
    </InspectorList>
  {:else if session.sentence?.sheet?.comments.length}
    <InspectorList title="Comments" key="C">
      {#each session.sentence.sheet.comments as line, place (place)}<OptionRow
          text={line}
          onclick={action('comments').run}
        />{/each}
    </InspectorList>
  {/if}

  {#if editor.annotation.banned.length > 0}
    <InspectorList title="Banned">
      {#each editor.annotation.banned as arc, place (place)}
        <OptionRow text={link(arc.head, arc.word)} onremove={() => session.edit({ type: 'unban', arc })} />
      {/each}
    </InspectorList>
  {/if}
</InspectorPanel>
