<script lang="ts">
  import { untrack } from 'svelte'
  import type { SmallTrees } from '../../../common/small-tree'
  import { app } from '../../shared/app.svelte'
  import Sheet from '../../shared/Sheet.svelte'
  import { outcomeOf } from './outcome'
  import ReplaceButton from './ReplaceButton.svelte'
  import type { Review } from './review.svelte'
  import SmallTreeView from './SmallTreeView.svelte'

  const PAGE = 20

  const { review }: { review: Review } = $props()
  const { session } = $derived(review)
  const findings = $derived(review.findings.search)
  let from = $state(
    untrack(() => (review.tab === 'search' ? Math.floor(Math.max(0, review.current) / PAGE) * PAGE : 0)),
  )
  const to = $derived(Math.min(findings.length, from + PAGE))
  let drawn = $state.raw<{ from: number; trees: (SmallTrees | null)[] } | null>(null)

  $effect(() => {
    const asked = { from, count: Math.max(0, to - from), cluster: review.cluster }
    untrack(() => {
      session.loadRows(findings.slice(from, to).map(({ position }) => position))
      void app.attempt(null, async () => {
        const trees = await app.client.call('search.trees', asked)
        if (asked.from === from) drawn = { from, trees }
      })
    })
  })

  function open(index: number): void {
    review.show('search')
    review.go(index)
    app.sheet = null
  }

  const tickAll = (isTicked: boolean): void => findings.forEach((_, index) => review.tick(index, isTicked))
</script>

<Sheet title={review.isPreview ? 'Before and after' : 'Hits'} width={980}>
  {#key from}
    <ol>
      {#each findings.slice(from, to) as finding, at (at)}
        {@const [index, trees] = [from + at, drawn?.from === from ? drawn.trees[at] : undefined]}
        <li class:isUnticked={review.unticked.has(index)}>
          <div class="row">
            <label class="row space">
              {#if finding.fix || finding.change}
                <input
                  type="checkbox"
                  checked={!review.unticked.has(index)}
                  onchange={(event) => review.tick(index, event.currentTarget.checked)}
                />
              {/if}
              <span>
                <strong>{finding.note}</strong>
                <span class:refusal={finding.refusal}>{outcomeOf(finding) ?? ''}</span>
              </span>
            </label>
            <button class="quiet muted number" onclick={() => open(index)}>Sentence {finding.position + 1}</button>
          </div>
          <p class="muted" dir="auto">{session.rows.get(finding.position)?.text.slice(0, 400) ?? ''}</p>
          {#if trees}
            <div class="trees">
              <SmallTreeView tree={trees.before} title={trees.after ? 'Before' : 'Tree'} />
              {#if trees.after}
                <div class="after">
                  <span class="muted" aria-hidden="true">→</span><SmallTreeView tree={trees.after} title="After" />
                </div>
              {/if}
            </div>
          {:else if trees === null}
            <p class="refusal">This sentence has changed since the search.</p>
          {/if}
        </li>
      {/each}
    </ol>
  {/key}
  <div class="row">
    <button disabled={from === 0} onclick={() => (from -= PAGE)}>Previous</button>
    <button disabled={to >= findings.length} onclick={() => (from += PAGE)}>Next</button>
    <p class="muted number space" role="status">
      {Math.min(from + 1, to)}–{to} of {findings.length.toLocaleString(
        'en',
      )}{#if review.isPreview && review.hits > findings.length}. The
        {(review.hits - findings.length).toLocaleString('en')} that are not listed stay ticked.{/if}
    </p>
    {#if review.isPreview}
      <button onclick={() => tickAll(true)}>Tick all</button>
      <button onclick={() => tickAll(false)}>Untick all</button>
      <ReplaceButton {review} />
    {/if}
    <button onclick={() => (app.sheet = null)}>Close</button>
  </div>
</Sheet>

<style>
  ol {
    max-height: calc(100vh - 190px);
    overflow-y: auto;
    border-block: 1px solid var(--border);
  }
  li {
    padding: 6px 2px;
    overflow-wrap: anywhere;
  }
  li + li {
    border-top: 1px solid var(--border);
  }
  li > p {
    font-size: 12px;
  }
  .trees {
    display: flex;
    flex-wrap: wrap;
    gap: 0 12px;
    align-items: end;
    overflow-x: auto;
  }
  .after {
    display: flex;
    gap: 12px;
    align-items: center;
  }
  .after span {
    font-size: 18px;
  }
  .isUnticked .after {
    opacity: 0.35;
  }
  strong {
    margin-right: 10px;
  }
  .refusal {
    color: var(--danger);
  }
</style>
