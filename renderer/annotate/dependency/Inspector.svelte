<script lang="ts">
  import type { Snippet } from 'svelte'
  import { ROOT } from '../../../common/dependency/tree'
  import type { Action } from '../../shared/actions'
  import { isolated } from '../../shared/bidi'
  import InspectorList from '../InspectorList.svelte'
  import InspectorPanel from '../InspectorPanel.svelte'
  import OptionRow from '../OptionRow.svelte'
  import DoubtedArcs from './DoubtedArcs.svelte'
  import { MOST_ALTERNATIVES, type ArcEditor } from './editor.svelte'
  import { nameOfWord } from './wording'

  const { editor, action, extra }: { editor: ArcEditor; action(id: string): Action; extra?: Snippet } = $props()
  const session = $derived(editor.session)
  const LISTS = [
    ['heads', 'Other heads'],
    ['labels', 'Other labels'],
  ] as const

  const row = $derived(editor.rows.find(({ id }) => id === String((editor.selected ?? -1) + 1)))
  /** A value stands apart from its key, so that it runs in its own direction. The sentence's text is above the tree. */
  const comments = $derived(
    (session.sentence?.sheet?.comments ?? [])
      .map((line) => {
        const [, label, text = line] = /^#([^=]+)=(.*)$/.exec(line) ?? []
        return { label: label?.trim(), text: text.trim() }
      })
      .filter(({ label }) => label !== 'text'),
  )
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

  const question = $derived.by(() => {
    if (!editor.question) return null
    const { word, head, deprel } = editor.question.arc
    const [own, other] = [word, head].map((id) => nameOfWord(id, editor.words))
    if (deprel !== undefined) return `Is ${own} ${deprel} of ${other}?`
    return head === ROOT ? `Is ${own} the root?` : `Does ${own} depend on ${other}?`
  })

  function describePart(index: number): { label: string; text: string } {
    const { deprel, head } = editor.annotation.words[index]
    return { label: deprel, text: link(head ?? ROOT, index + 1) }
  }
</script>

<InspectorPanel
  {editor}
  {action}
  {selection}
  {question}
  {extra}
  {describePart}
  advice="Drag from a head to its dependent, or straight up for the root."
>
  {#snippet alternatives()}
    {#each LISTS as [list, title], place (list)}
      {#if editor.alternatives[list].length > 0}
        <InspectorList {title}>
          {#each editor.alternatives[list] as { command, text, ...row }, rank (rank)}
            <OptionRow
              key={String(place * MOST_ALTERNATIVES + rank + 1)}
              {...row}
              note={text}
              onclick={() => session.edit(command)}
            />
          {/each}
        </InspectorList>
      {/if}
    {/each}
  {/snippet}

  <DoubtedArcs {editor} />

  {#if row}
    <InspectorList title="More of this word">
      <OptionRow key="E" label="DEPS" text={row.deps} onclick={action('enhanced').run} />
      <OptionRow key="I" label="MISC" text={row.misc} onclick={action('misc').run} />
    </InspectorList>
  {:else if comments.length > 0}
    <InspectorList title="Comments" key="C">
      {#each comments as comment, place (place)}<OptionRow {...comment} onclick={action('comments').run} />{/each}
    </InspectorList>
  {/if}

  {#if editor.annotation.banned.length > 0}
    <InspectorList title="Banned">
      {#each editor.annotation.banned as arc, place (place)}
        <OptionRow
          label={arc.deprel}
          text={link(arc.head, arc.word)}
          onremove={() => session.edit({ type: 'unban', arc })}
        />
      {/each}
    </InspectorList>
  {/if}
</InspectorPanel>
