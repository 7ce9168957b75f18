<script lang="ts">
  import { formatCell, isNumberColumn, type Report } from '../../common/report'
  import { app } from '../shared/app.svelte'
  import { percent } from '../shared/doubt'
  import { lab } from './lab.svelte'
  import Plot from './Plot.svelte'

  const { report }: { report: Report } = $props()
  const setting = $derived(
    Object.entries(report.setting)
      .filter(([, value]) => value !== null)
      .map(([name, value]) => `${name}: ${value}`),
  )
</script>

<div class="bar" {@attach (bar) => bar.scrollIntoView({ block: 'start', behavior: 'smooth' })}>
  <h2>Results</h2>
  <span class="muted clipped" title={setting.join('\n')}>{setting.join(' · ')}</span>
  <span class="space"></span>
  {#each ['json', 'csv', 'html'] as const as form (form)}
    <button onclick={() => app.save(() => app.client.call('lab.saveReport', { form }))}>
      Save {form.toUpperCase()}
    </button>
  {/each}
</div>

{#each report.tables as { id, title, note, columns, rows } (id)}
  <section>
    <h3>{title}</h3>
    {#if note}<p class="intro">{note}</p>{/if}
    <table aria-label={title}>
      <thead>
        <tr>
          {#each Object.entries(columns) as [key, heading] (key)}<th class:number={isNumberColumn(rows, key)}>
              {heading}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as row, index (index)}
          <tr>
            {#each Object.keys(columns) as key (key)}<td class:number={isNumberColumn(rows, key)}>
                {formatCell(rows, key, row[key])}
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </section>
{/each}

<div class="plots">
  {#each report.plots as plot (plot.id)}<Plot
      {plot}
      onpoint={({ sentence, part }) => sentence && lab.openSentence(sentence, part)}
    />{/each}
</div>

{#if report.errors.length > 0}
  <section>
    <h3>The errors that the model was surest of</h3>
    <p class="intro">A click on one, or on a point of a plot, opens its sentence in Compare.</p>
    <ul aria-label="Errors">
      {#each report.errors as { sentence, part, confidence }, index (index)}
        <li>
          <button class="quiet" onclick={() => lab.openSentence(sentence, part)}>
            <span class="muted number">Sentence {sentence}</span><span class="clipped">{part}</span><span
              class="number"
            >
              {percent(confidence)}
            </span>
          </button>
        </li>
      {/each}
    </ul>
  </section>
{/if}

<style>
  .bar {
    gap: 10px;
    padding: 12px 0;
  }
  section {
    overflow-x: auto;
    overflow-y: clip;
    height: max-content;
  }
  h3 {
    color: inherit;
    letter-spacing: 0;
    text-transform: none;
    margin: 0;
    font-size: 14px;
    font-weight: 600;
  }
  table,
  ul {
    margin-top: 6px;
  }
  .plots {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(440px, 1fr));
    gap: 28px;
  }
  li button {
    display: grid;
    grid-template-columns: 110px minmax(0, 1fr) 40px;
    width: min(100%, 640px);
    padding-block: 2px;
    text-align: start;
  }
</style>
