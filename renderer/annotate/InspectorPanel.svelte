<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { PartState } from '../../common/annotation-state'
  import { nameOfPart } from '../../common/parts'
  import ActionButton from '../shared/ActionButton.svelte'
  import type { Action } from '../shared/actions'
  import { doubtLevel, percent } from '../shared/doubt'
  import BestTrees from './BestTrees.svelte'
  import type { Editor } from './editor.svelte'
  import InspectorList from './InspectorList.svelte'
  import OptionRow from './OptionRow.svelte'
  import QuestionCard from './QuestionCard.svelte'

  interface Row {
    label: string
    text: string
  }
  interface Props {
    editor: Editor
    action(id: string): Action
    /** The heading for what is selected. `buttons` maps the id of an action to the label of its button. */
    selection: { title: string; text: string; buttons: Record<string, string> } | null
    /** A hint that is shown while nothing is selected. */
    advice: string
    describePart(index: number): Row
    /** The editor's question in words. */
    question: string | null
    alternatives: Snippet
    /** One more section, which goes under the alternatives. */
    extra?: Snippet
    /** The kind's other lists. */
    children: Snippet
  }
  const { editor, action, selection, advice, describePart, question, alternatives, extra, children }: Props = $props()

  const STATES: Record<PartState, string> = {
    validated: 'Validated: fixed, with all before it.',
    pinned: 'Pinned: every reparse keeps it.',
    banned: 'Banned: it goes at the next reparse.',
    kept: 'Kept for its function tags or empty elements.',
    open: '',
  }

  /** With a selection, a long list would push its alternatives out of sight. */
  const faults = $derived(editor.faults.filter(({ part }) => editor.selected === null || part === editor.selected))

  // A preview changes the drawing only. Were these lists to follow it, they would move under the pointer.
  let facts = $state.raw<{
    look?: Editor['looks'][number]
    doubtful: (Row & { index: number; probability?: number })[]
  }>({ doubtful: [] })
  $effect.pre(() => {
    if (editor.previewed !== null) return
    const doubtful = editor.doubtful
      .slice(0, 6)
      .map((index) => ({ ...describePart(index), index, probability: editor.looks[index].confidence }))
    facts = { look: editor.looks[editor.selected ?? -1], doubtful }
  })
</script>

<aside aria-label="Inspector">
  <div class="lists">
    <section>
      {#if selection}
        {@const { look } = facts}
        <div class="title">
          <h2><bdi>{selection.title}</bdi></h2>
          {#if look?.state === 'open' && look.confidence !== undefined}
            <span class="sureness number doubt-{doubtLevel(look.confidence, editor.session.threshold)}">
              {percent(look.confidence)} sure
            </span>
          {/if}
        </div>
        <p>{selection.text}</p>
        {#if look && STATES[look.state]}<p class="muted">{STATES[look.state]}</p>{/if}
        <div class="buttons">
          {#each Object.entries(selection.buttons) as [id, label] (id)}<ActionButton
              action={action(id)}
              {label}
              showKey
            />{/each}
        </div>
      {:else}
        <p class="muted">
          {#if facts.doubtful.length > 0}Press <kbd>D</kbd> for the most doubtful {editor.noun}.{/if}
          {advice}
        </p>
      {/if}
    </section>

    {#if editor.differences.length > 0}
      <InspectorList title="Take from the second annotator">
        {#each editor.differences as { title, command }, index (index)}<OptionRow
            text={title}
            onclick={() => editor.session.edit(command)}
          />{/each}
      </InspectorList>
    {/if}

    {#if faults.length > 0}
      <InspectorList title="Problems">
        {#each faults as { part, cause }, index (index)}<OptionRow
            text={cause}
            note={part === null || !editor.session.sentence
              ? ''
              : nameOfPart(editor.session.sentence.annotation, part, editor.words)}
            onclick={() => editor.select(part)}
          />{/each}
      </InspectorList>
    {/if}

    {#if !selection && facts.doubtful.length > 0}
      <InspectorList title="Most doubtful">
        {#each facts.doubtful as { index, ...row } (index)}<OptionRow
            {...row}
            onclick={() => editor.select(index)}
          />{/each}
      </InspectorList>
    {/if}

    {@render alternatives()}
    {@render extra?.()}
    {@render children()}
    <BestTrees {editor} />
  </div>

  {#if question}<QuestionCard {editor} {action} text={question} />{/if}
</aside>

<style>
  aside {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    border-left: 1px solid var(--border);
    background: var(--panel);
    overflow-wrap: anywhere;
  }
  /* The question stays in view under the lists, and moves none of them when it comes or goes. */
  .lists {
    flex: 1;
    overflow-y: auto;
  }
  aside :global(section) {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 12px;
    border-bottom: 1px solid var(--border);
  }
  aside :global(.title) {
    display: flex;
    gap: 8px;
    align-items: center;
    justify-content: space-between;
  }
  h2 {
    font-size: 17px;
    font-weight: 650;
  }
  .sureness {
    padding: 1px 8px;
    border-radius: 10px;
    font-weight: 600;
    white-space: nowrap;
  }
  .buttons {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(96px, 1fr));
    gap: 4px;
    margin-top: 4px;
    font-size: 12px;
  }
  .buttons :global(button) {
    gap: 4px;
    padding: 3px 4px 3px 6px;
    text-align: left;
  }
  .buttons :global(button span) {
    white-space: normal;
  }
</style>
