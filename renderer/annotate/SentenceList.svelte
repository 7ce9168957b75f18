<script lang="ts">
  import type { SentenceStatus } from '../../common/views'
  import type { ProjectSession } from './project-session.svelte'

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

  const { session }: { session: ProjectSession } = $props()
  let list: HTMLElement
  let scrollTop = $state(0)
  let height = $state(0)

  // Only the rows in sight exist, so a large project scrolls like a small one.
  const total = $derived(session.project.sentences)
  const from = $derived(Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - 4))
  const to = $derived(Math.min(total, Math.ceil((scrollTop + height) / ROW_HEIGHT) + 4))
  const current = $derived(session.sentence?.position)

  $effect(() => session.loadRows(from, to))
  $effect(() => {
    if (current === undefined) return
    const [top, bottom] = [(current - 1) * ROW_HEIGHT, (current + 2) * ROW_HEIGHT]
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom - list.clientHeight))
  })
</script>

<nav aria-label="Sentences">
  <header>
    <h3>Sentences</h3>
    <span class="muted number">{session.progress.accepted} of {total} accepted</span>
  </header>
  <div class="list" bind:this={list} bind:clientHeight={height} onscroll={() => (scrollTop = list.scrollTop)}>
    <ol style:height="{total * ROW_HEIGHT}px">
      {#each Array.from({ length: Math.max(0, to - from) }, (_, offset) => from + offset) as position (position)}
        {@const row = session.rows.get(position)}
        <li style:top="{position * ROW_HEIGHT}px" style:height="{ROW_HEIGHT}px">
          <button
            aria-current={position === current}
            tabindex={position === current ? 0 : -1}
            onmousedown={(event) => event.preventDefault()}
            onclick={() => session.open(position)}
          >
            <span class="facts muted number">
              <span>{position + 1}</span>
              <span class="status {row?.status}">{row ? STATUS[row.status] : ''}</span>
              {#if row?.problem}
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
</nav>

<style>
  nav {
    display: grid;
    grid-template-rows: 40px minmax(0, 1fr);
    min-height: 0;
    border-right: 1px solid var(--border);
    background: var(--panel);
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: 0 12px;
    border-bottom: 1px solid var(--border);
    font-size: 12px;
  }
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
  .status {
    flex: 1;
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
