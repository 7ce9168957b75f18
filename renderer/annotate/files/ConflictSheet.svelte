<script lang="ts">
  import { onMount } from 'svelte'
  import { messageOf } from '../../../common/errors'
  import { SIDES, type ConflictView, type Side } from '../../../common/merging'
  import { app } from '../../shared/app.svelte'
  import Sheet from '../../shared/Sheet.svelte'

  const { id, against }: { id: number; against: 'file' | 'second' } = $props()
  const TITLES = { ours: 'Yours', theirs: 'Theirs' }
  let view = $state.raw<ConflictView | null>(null)
  let choices = $state<(Side | null)[]>([])
  let failure = $state('')

  const linesOf = (side: Side): string[] => view?.versions[side]?.split(/\r\n?|\n/) ?? []
  const isOnlyIn = (side: Side, line: string): boolean => !linesOf(side === 'ours' ? 'theirs' : 'ours').includes(line)

  onMount(async () => {
    try {
      view = await app.client.call('sentence.conflict', { id, against })
      choices = view.clashes.map(() => (against === 'second' ? 'ours' : null))
    } catch (error) {
      failure = messageOf(error)
    }
  })

  async function settle(chosen: Side | Side[]): Promise<void> {
    try {
      await app.client.call('project.arrange', {
        type: against === 'file' ? 'settle' : 'takeSecond',
        sentence: id,
        choices: chosen,
      })
      app.sheet = null
    } catch (error) {
      failure = messageOf(error)
    }
  }
</script>

<Sheet title={against === 'file' ? 'Settle the conflict' : 'The second annotator’s differences'} width={900}>
  {#if view}
    <p>
      <span class="muted">{view.name ?? `Sentence ${view.position + 1}`}:</span>
      <bdi>{view.text}</bdi>
    </p>
    <div class="scrolling">
      {#if view.clashes.length > 0}
        <table>
          <thead>
            <tr><th scope="col">Where</th><th scope="col">Yours</th><th scope="col">Theirs, in {view.file}</th></tr>
          </thead>
          <tbody>
            {#each view.clashes as clash, index (index)}
              <tr>
                <th scope="row">{clash.place}</th>
                {#each SIDES as side (side)}
                  <td>
                    <label class:isChosen={choices[index] === side}>
                      <input type="radio" name="clash-{index}" value={side} bind:group={choices[index]} />
                      <span class="unseen">{TITLES[side]}:</span>
                      <bdi class:muted={!clash[side]}>{clash[side] || 'nothing'}</bdi>
                    </label>
                  </td>
                {/each}
              </tr>
            {/each}
          </tbody>
        </table>
      {:else}
        <p>The two versions now go together.</p>
      {/if}
      {#if view.lacksBase}<p class="muted">
          Git’s markers do not say what these lines were before, so each difference needs a choice. They would after
          <code>git config merge.conflictStyle diff3</code>.
        </p>{/if}
      <details open={view.isStretch}>
        <summary class="muted">Both versions in full</summary>
        {#each SIDES as side (side)}
          <h3>{TITLES[side]}</h3>
          <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
          <div class="version" role="group" aria-label={TITLES[side]} tabindex="0">
            {#each linesOf(side) as line, index (index)}<p class:differs={isOnlyIn(side, line)}>{line}</p>{:else}<p
                class="muted"
              >
                Removed
              </p>{/each}
          </div>
        {/each}
      </details>
    </div>
  {/if}
  {#if failure}<p class="error" role="alert">{failure}</p>{/if}
  <div class="row">
    {#if against === 'file'}<button disabled={!view} onclick={() => settle('ours')}>Keep all yours</button>{/if}
    <button disabled={!view} onclick={() => settle('theirs')}>Take all theirs</button>
    <p class="muted space">
      {against === 'file' && view && !view.lacksBase ? 'Changes that do not clash are merged already.' : ''}
    </p>
    <button onclick={() => (app.sheet = null)}>{against === 'file' ? 'Later' : 'Cancel'}</button>
    <button class="primary" disabled={!view || choices.includes(null)} onclick={() => settle([...choices] as Side[])}>
      Take what is chosen
    </button>
  </div>
</Sheet>

<style>
  .scrolling {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
    max-height: calc(100vh - 260px);
    overflow-y: auto;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
  }
  th,
  td {
    padding: 3px 6px 3px 0;
    border-bottom: 1px solid var(--border);
    font-weight: 400;
    text-align: start;
    vertical-align: baseline;
    overflow-wrap: anywhere;
  }
  thead th {
    color: var(--muted);
    font-weight: 600;
  }
  thead th:first-child {
    width: 24%;
  }
  thead th + th {
    padding-left: 8px;
  }
  label {
    display: flex;
    gap: 8px;
    align-items: baseline;
    padding: 5px 8px;
    border-radius: 6px;
    white-space: pre-line;
    cursor: pointer;
  }
  label:hover {
    background: var(--hover);
  }
  label.isChosen {
    background: var(--accent-soft);
  }
  h3 {
    margin: 10px 0 4px;
  }
  .version {
    display: grid;
    overflow-x: auto;
    font: 11.5px/1.5 var(--mono);
    white-space: pre;
    tab-size: 8;
  }
  .differs {
    background: var(--doubt-1);
  }
  .error {
    color: var(--danger);
  }
</style>
