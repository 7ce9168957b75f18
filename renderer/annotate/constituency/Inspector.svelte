<script lang="ts">
  import { stateOf, type NodeState } from '../../../common/constituency/annotation'
  import {
    fullLabel,
    isSameTree,
    partKey,
    partsNotIn,
    quoteSpan,
    WRAPPER,
    type Constituent,
    type Span,
  } from '../../../common/constituency/tree'
  import ActionButton from '../../shared/ActionButton.svelte'
  import type { Action } from '../../shared/actions'
  import { doubtLevel, percent } from '../../shared/doubt'
  import OptionRow from '../OptionRow.svelte'
  import type { TreeEditor } from './editor.svelte'
  import { askEmpty } from './questions'

  const { editor, action }: { editor: TreeEditor; action(id: string): Action } = $props()
  const session = $derived(editor.session)

  const STATES: Record<NodeState, string> = {
    validated: 'Validated: fixed, with all before it.',
    pinned: 'Pinned: every reparse keeps it.',
    banned: 'Banned: it goes at the next reparse.',
    kept: 'Kept for its function tags or empty elements.',
    open: '',
  }
  const BUTTONS = $derived({
    relabel: editor.node?.isTag ? 'Retag' : 'Relabel',
    insert: 'Insert above',
    'left-edge': 'Left edge',
    'right-edge': 'Right edge',
    pin: editor.node?.pinned ? 'Unpin' : 'Pin',
    ban: 'Ban',
    validate: editor.selected === editor.annotation.validated - 1 ? 'Unvalidate' : 'Validate',
    delete: 'Delete',
    'function-tags': 'Function',
    empty: 'Add empty',
  })

  const holder = $derived(editor.selected ?? WRAPPER)
  const empties = $derived((editor.node ?? editor.annotation).empties ?? [])

  const brief = (span: Span): string => quoteSpan(span, editor.words, 3)

  /** What a tree would change: its new nodes first, then the labels that it drops. */
  function difference(nodes: Constituent[]): { label: string; text: string; note?: string } {
    if (isSameTree(nodes, editor.nodes)) return { label: '', text: 'the tree as shown' }
    const [added, dropped] = [partsNotIn(editor.nodes, nodes), partsNotIn(nodes, editor.nodes)]
    const [first] = [...added, ...dropped]
    if (!first) return { label: '', text: 'restacked' }
    const others = added.length + dropped.length - 1
    return {
      label: `${added.length > 0 ? '+' : '−'}${first.label}`,
      text: brief(first),
      note: others > 0 ? `+${others} more` : '',
    }
  }
</script>

<aside aria-label="Inspector">
  <section class="selection">
    {#if editor.node && editor.selected !== null}
      {@const confidence = editor.confidenceOf(editor.node)}
      {@const state = stateOf(editor.annotation, editor.selected)}
      <div class="title">
        <h2 class="clipped">{fullLabel(editor.node)}</h2>
        {#if state === 'open' && confidence !== undefined}
          <span class="sureness number doubt-{doubtLevel(confidence)}">{percent(confidence)} sure</span>
        {/if}
      </div>
      <p dir="auto">{quoteSpan(editor.node, editor.words)}</p>
      {#if STATES[state]}<p class="muted">{STATES[state]}</p>{/if}
      <div class="buttons">
        {#each Object.entries(BUTTONS) as [id, label] (id)}<ActionButton action={action(id)} {label} showKey />{/each}
      </div>
    {:else if editor.range}
      <h2>Words</h2>
      <p dir="auto">{quoteSpan(editor.range, editor.words)}</p>
      <div class="buttons">
        <ActionButton action={action('insert')} label="Make a node" showKey />
        <ActionButton action={action('retag')} label="Tag" showKey />
      </div>
    {:else}
      <h3>Sentence</h3>
      <p class="sentence" dir="auto">{session.sentence?.text}</p>
      <p class="muted">Click a node, or press <kbd>D</kbd> for the most doubtful one. Drag over words to group them.</p>
    {/if}
  </section>

  {#if editor.node}
    <section>
      <h3>Alternatives</h3>
      <ol aria-label="Alternatives">
        {#each editor.alternatives as { part, probability, effect, command }, rank (partKey(part))}
          <OptionRow
            key={String(rank + 1)}
            label={part.label}
            text={effect === 'relabel' ? '' : effect === 'remove' ? 'is not a node here' : brief(part)}
            note={effect}
            {probability}
            onclick={() => session.edit(command)}
          />
        {:else}
          <li class="muted">{session.isBusy ? 'Working…' : 'The model sees none worth naming.'}</li>
        {/each}
      </ol>
    </section>
  {:else if editor.doubtful.length > 0 && !editor.annotation.accepted}
    <section>
      <h3>Most doubtful</h3>
      <ol aria-label="Most doubtful">
        {#each editor.doubtful.slice(0, 6) as index (index)}
          {@const node = editor.nodes[index]}
          <OptionRow
            label={node.label}
            text={brief(node)}
            probability={editor.confidenceOf(node)}
            onclick={() => editor.select(index)}
          />
        {/each}
      </ol>
    </section>
  {/if}

  {#if empties.length > 0}
    <section>
      <h3>Empty elements</h3>
      <ol aria-label="Empty elements">
        {#each empties as { at, brackets }, place (place)}
          <OptionRow
            text={brackets}
            onclick={() => askEmpty(editor, holder, place, at)}
            onremove={() => session.edit({ type: 'empties', node: holder, empties: empties.toSpliced(place, 1) })}
          />
        {/each}
      </ol>
    </section>
  {/if}

  {#if editor.annotation.banned.length > 0}
    <section>
      <h3>Banned</h3>
      <ol aria-label="Banned">
        {#each editor.annotation.banned as part, place (place)}
          <OptionRow label={part.label} text={brief(part)} onremove={() => session.edit({ type: 'unban', part })} />
        {/each}
      </ol>
    </section>
  {/if}

  {#if session.nBest}
    <section>
      <div class="title">
        <h3>Best trees</h3>
        <kbd>N</kbd>
      </div>
      <ol aria-label="Best trees" onpointerleave={() => (editor.previewed = null)}>
        {#each session.nBest as { nodes, probability }, rank (rank)}
          <OptionRow
            {...difference(nodes)}
            {probability}
            isActive={editor.previewed === rank}
            onhover={() => (editor.previewed = rank)}
            onclick={() => editor.pick(rank)}
          />
        {/each}
      </ol>
    </section>
  {/if}
</aside>

<style>
  aside {
    overflow-y: auto;
    border-left: 1px solid var(--border);
    background: var(--panel);
    scrollbar-width: thin;
  }
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 12px;
    border-bottom: 1px solid var(--border);
  }
  .title {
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
  .sentence {
    max-height: 180px;
    overflow-y: auto;
    font-size: 14px;
    overflow-wrap: anywhere;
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
