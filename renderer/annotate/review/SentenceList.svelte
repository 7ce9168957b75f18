<script lang="ts">
  import type { SentenceStatus } from '../../../common/views'
  import { outcomeOf } from './outcome'
  import type { Review } from './review.svelte'

  const ROW_HEIGHT = 64
  const HEADING_HEIGHT = 24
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
  const headings = $derived(review.isInOrder ? session.headings : [])
  const topOf = (index: number): number =>
    index * ROW_HEIGHT + countWhile(headings.length, (at) => headings[at].position <= index) * HEADING_HEIGHT
  const from = $derived(Math.max(0, countWhile(total, (index) => topOf(index) < scrollTop) - 4))
  const to = $derived(Math.min(total, from + Math.ceil(height / ROW_HEIGHT) + 8))
  const firstHeading = $derived(countWhile(headings.length, (at) => headings[at].position < from))
  const headingsInSight = $derived(
    headings.slice(
      firstHeading,
      countWhile(headings.length, (at) => headings[at].position < to),
    ),
  )
  const current = $derived(review.current)
  const indices = $derived(Array.from({ length: Math.max(0, to - from) }, (_, offset) => from + offset))

  /** How many of the first numbers pass a test that, once failed, stays so. */
  function countWhile(length: number, passes: (at: number) => boolean): number {
    let [low, high] = [0, length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (passes(middle)) low = middle + 1
      else high = middle
    }
    return low
  }

  $effect(() => {
    void session.bulkChanges
    session.loadRows(indices.flatMap((index) => review.positionAt(index) ?? []))
  })
  $effect(() => {
    if (current < 0) return
    const [top, bottom] = [topOf(current) - ROW_HEIGHT, topOf(current) + 2 * ROW_HEIGHT]
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom - list.clientHeight))
  })
</script>

<div class="list" bind:this={list} bind:clientHeight={height} onscroll={() => (scrollTop = list.scrollTop)}>
  {#each headingsInSight as { name, position, isFile }, at (firstHeading + at)}
    <p
      class="heading clipped"
      class:isFile
      title={name}
      style:top="{position * ROW_HEIGHT + (firstHeading + at) * HEADING_HEIGHT}px"
    >
      {isFile ? name : `§ ${name || 'New document'}`}
    </p>
  {/each}
  <ol style:height="{topOf(total)}px">
    {#each indices as index (index)}
      {@const position = review.positionAt(index) ?? 0}
      {@const finding = review.findingAt(index)}
      {@const row = session.rows.get(position)}
      {@const outcome = review.tab === 'search' ? outcomeOf(finding) : undefined}
      {@const isTickable = outcome !== undefined && !finding?.refusal}
      <li class:isTickable style:top="{topOf(index)}px" style:height="{ROW_HEIGHT}px">
        {#if isTickable}
          <input
            type="checkbox"
            aria-label="Replace in sentence {position + 1} at {finding?.note}"
            tabindex={index === Math.max(current, from) ? 0 : -1}
            checked={!review.unticked.has(index)}
            onchange={(event) => review.tick(index, event.currentTarget.checked)}
          />
        {/if}
        <button
          aria-current={index === current}
          tabindex={index === Math.max(current, from) ? 0 : -1}
          onmousedown={(event) => event.preventDefault()}
          onclick={() => review.go(index)}
        >
          <span class="facts muted number">
            {#if finding?.text === undefined}<span>{position + 1}</span>{/if}
            {#if finding}
              <span class="finding clipped" title="{finding.note} {finding.fix?.title ?? ''}">
                {finding.note}
              </span>
            {:else}
              {#if row?.hasConflict}<span class="status problem">⚠ Conflict</span>{:else}
                <span class="status {row?.status}">{row ? STATUS[row.status] : ''}{row?.unseen ? ' unseen' : ''}</span>
              {/if}
              {#if row?.note}<span class="flag" title={row.note}>⚑<span class="unseen">Ask later</span></span>{/if}
              <span class="name clipped" title={row?.name}>
                <bdi>{row?.name === String(position + 1) ? '' : row?.name}</bdi>
              </span>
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
          {#if outcome}
            <span class="text" class:problem={finding?.refusal} title={outcome}>{outcome}</span>
          {:else}
            <span class="text" dir="auto">
              {finding?.text ?? (row ? row.text.slice(0, 200) || '(markup only)' : '')}
            </span>
          {/if}
        </button>
      </li>
    {/each}
  </ol>
</div>

<style>
  .list {
    position: relative;
    overflow-y: auto;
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
  input {
    position: absolute;
    top: 7px;
    left: 10px;
  }
  .isTickable button {
    padding-left: 30px;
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
  .heading {
    position: absolute;
    width: 100%;
    padding: 0 12px;
    border-bottom: 1px solid var(--border);
    background: var(--hover);
    color: var(--muted);
    font-size: 11px;
    line-height: 23px;
  }
  .isFile {
    color: var(--text);
    font-weight: 600;
  }
  .status {
    white-space: nowrap;
  }
  .name,
  .finding {
    flex: 1;
  }
  /* Ids differ at their ends, so a long one loses its start. */
  .name {
    direction: rtl;
    text-align: left;
  }
  .flag {
    color: var(--doubt-text);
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
    width: 24px;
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
