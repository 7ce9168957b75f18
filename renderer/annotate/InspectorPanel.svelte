<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { PartState } from '../../common/annotation-state'
  import ActionButton from '../shared/ActionButton.svelte'
  import type { Action } from '../shared/actions'
  import { doubtLevel, percent } from '../shared/doubt'
  import type { Editor } from './editor.svelte'
  import InspectorList from './InspectorList.svelte'
  import OptionRow from './OptionRow.svelte'

  interface Row {
    label: string
    text: string
    note?: string
  }
  interface Props {
    editor: Editor
    action(id: string): Action
    /** The heading for what is selected. `buttons` maps the id of an action to the label of its button. */
    selection: { title: string; text: string; buttons: Record<string, string> } | null
    /** A hint that is shown while nothing is selected. */
    advice: string
    describePart(index: number): Row
    /** What one of the n best would change. */
    describeOffer(rank: number): Row
    children: Snippet
  }
  const { editor, action, selection, advice, describePart, describeOffer, children }: Props = $props()

  const STATES: Record<PartState, string> = {
    validated: 'Validated: fixed, with all before it.',
    pinned: 'Pinned: every reparse keeps it.',
    banned: 'Banned: it goes at the next reparse.',
    kept: 'Kept for its function tags or empty elements.',
    open: '',
  }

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
  <section>
    {#if selection}
      {@const { look } = facts}
      <div class="title">
        <h2 class="clipped">{selection.title}</h2>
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
      <h2 class="minor">Sentence</h2>
      <p class="sentence" dir="auto">{editor.session.sentence?.text}</p>
      <p class="muted">Press <kbd>D</kbd> for the most doubtful {editor.noun}. {advice}</p>
    {/if}
  </section>

  {#if editor.differences.length > 0}
    <InspectorList title="Take from the second annotator">
      {#each editor.differences as { title, command }, index (index)}<OptionRow
          text={title}
          wraps
          onclick={() => editor.session.edit(command)}
        />{/each}
    </InspectorList>
  {/if}

  {#if editor.faults.length > 0}
    <InspectorList title="Problems">
      {#each editor.faults as { part, cause }, index (index)}<OptionRow
          text={cause}
          wraps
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

  {@render children()}

  {#if editor.session.nBest}
    <InspectorList title="Best trees" key="N" onleave={() => (editor.previewed = null)}>
      {#each editor.session.nBest as { probability }, rank (rank)}
        <OptionRow
          {...describeOffer(rank)}
          {probability}
          isActive={editor.previewed === rank}
          onhover={() => (editor.previewed = rank)}
          onclick={() => editor.pick(rank)}
        />
      {/each}
    </InspectorList>
  {/if}
</aside>

<style>
  aside {
    overflow-y: auto;
    border-left: 1px solid var(--border);
    background: var(--panel);
    scrollbar-width: thin;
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
  p {
    overflow-wrap: anywhere;
  }
  .sureness {
    padding: 1px 8px;
    border-radius: 10px;
    font-weight: 600;
    white-space: nowrap;
  }
  .sentence {
    max-height: 180px;
    overflow-y: auto;
    font-size: 14px;
  }
  .buttons {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 4px;
    margin-top: 4px;
    font-size: 12px;
  }
  .buttons :global(button) {
    padding: 3px 4px 3px 8px;
  }
</style>
