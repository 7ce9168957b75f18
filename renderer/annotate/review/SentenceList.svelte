<script lang="ts">
  import type { SentenceStatus } from '../../../common/views'
  import type { Review } from './review.svelte'

  const ROW_HEIGHT = 64
  /** The bar is full at this many expected errors. */
  const FULL_DOUBT = 10
  const STATUS: Record<SentenceStatus, string> = {
    unparsed: 'Not parsed',
    predicted: 'Predicted',
    imported: 'Imported',
    edited: '✎ Edited',
    accepted: '✓ Accepted',
  }

  const { review }: { review: Review } = $props()
  const session = $derived(review.session)
  let list: HTMLElement
  let scrollTop = $state(0)
  let height = $state(0)

  // Only the rows in sight exist, so a large project scrolls like a small one.
  const total = $derived(review.count)
  const from = $derived(Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - 4))
  const to = $derived(Math.min(total, Math.ceil((scrollTop + height) / ROW_HEIGHT) + 4))
  const current = $derived(review.current)
  const indices = $derived(Array.from({ length: Math.max(0, to - from) }, (_, offset) => from + offset))

  $effect(() => {
    void session.bulkChanges
    session.loadRows(indices.flatMap((index) => review.positionAt(index) ?? []))
  })
  $effect(() => {
    if (current < 0) return
    const [top, bottom] = [(current - 1) * ROW_HEIGHT, (current + 2) * ROW_HEIGHT]
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom - list.clientHeight))
  })
</script>

<div class="list" bind:this={list} bind:clientHeight={height} onscroll={() => (scrollTop = list.scrollTop)}>
  <ol style:height="{total * ROW_HEIGHT}px">
    {#each indices as index (index)}
      {@const position = review.positionAt(index) ?? 0}
      {@const finding = review.findingAt(index)}
      {@const row = session.rows.get(position)}
      <li style:top="{index * ROW_HEIGHT}px" style:height="{ROW_HEIGHT}px">
        <button
          aria-current={index === current}
          tabindex={index === Math.max(current, from) ? 0 : -1}
          onmousedown={(event) => event.preventDefault()}
          onclick={() => review.go(index)}
        >
          <span class="facts muted number">
            <span>{position + 1}</span>
            {#if finding}
              <span class="finding clipped" title="{finding.note} {finding.fix?.title ?? ''}">
                {finding.note}{#if finding.fix && review.tab === 'search'}: {finding.fix.title}{/if}
              </span>
            {:else}
              <span class="status {row?.status}">{row ? STATUS[row.status] : ''}{row?.unseen ? ' unseen' : ''}</span>
            {/if}
            {#if finding}
              {#if row?.status === 'accepted' || row?.status === 'edited'}<span class={row.status}>
                  {STATUS[row.status][0]}
                </span>{/if}
            {:else if row?.problem}
              <span class="problem" title={row.problem}>⚠ no parse</span>
            {:else if row && row.doubt !== null && row.status !== 'accepted'}
              <span class="doubt" title="Expected number of errors">
                <span class="meter"><span style:width="{Math.min(1, row.doubt / FULL_DOUBT) * 100}%"></span></span>
                {row.doubt.toFixed(1)}
              </span>
            {/if}
          </span>
          <span class="text" dir="auto">{row ? row.text.slice(0, 200) || '(markup only)' : ''}</span>
        </button>
      </li>
    {/each}
  </ol>
</div>

<style>
  .list {
    overflow-y: auto;
    scrollbar-width: thin;
  }
  ol {
    position: relative;
  }
  li {
    position: absolute;
    width: 100%;
  }
  button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    width: 100%;
    height: 100%;
    padding: 6px 12px;
    border-width: 0 0 1px;
    border-radius: 0;
    background: none;
    text-align: start;
    white-space: normal;
  }
  button[aria-current='true'],
  button[aria-current='true']:hover {
    background: var(--accent-soft);
    box-shadow: inset 3px 0 var(--accent);
  }
  .facts,
  .doubt {
    display: flex;
    gap: 6px;
    align-items: center;
    font-size: 11px;
  }
  .status,
  .finding {
    flex: 1;
  }
  .finding {
    color: var(--text);
    font-weight: 600;
  }
  .accepted {
    color: var(--accent);
    font-weight: 600;
  }
  .problem {
    color: var(--danger);
  }
  .meter {
    display: flex;
    width: 40px;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--border);
  }
  .meter span {
    background: var(--doubt-3);
  }
  .text {
    display: -webkit-box;
    overflow: hidden;
    font-size: 12.5px;
    line-height: 17px;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
</style>
