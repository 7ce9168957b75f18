<script lang="ts">
  import { app } from '../../shared/app.svelte'
  import Sheet from '../../shared/Sheet.svelte'

  const loading = app.client.call('project.effort', {})
  const minutes = (seconds: number): string => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`
</script>

<Sheet title="Effort" width={600}>
  <label class="row">
    Your name
    <input
      type="text"
      maxlength="100"
      placeholder="your account’s"
      value={app.state?.settings.annotator}
      onchange={(event) => app.change({ annotator: event.currentTarget.value.trim() })}
    />
  </label>
  {#await loading then rows}
    <table class="figures">
      <thead>
        <tr>
          <th>Day</th><th>Annotator</th><th class="number">Accepted</th><th class="number">Unseen</th><th
            class="number"
          >
            Corrections
          </th><th class="number">Minutes</th>
        </tr>
      </thead>
      <tbody>
        {#each rows as { day, annotator, accepted, unseen, corrections, seconds }, index (index)}
          <tr>
            <td>{day}</td><td>{annotator}</td><td class="number">{accepted}</td><td class="number">{unseen}</td><td
              class="number"
            >
              {corrections}
            </td><td class="number">{minutes(seconds)}</td>
          </tr>
        {:else}
          <tr><td colspan="6" class="muted">Nothing has been edited yet.</td></tr>
        {/each}
      </tbody>
    </table>
  {/await}
  <p class="muted">
    A pause counts for two minutes at most. The figures are in the project’s file, and go nowhere else.
  </p>
</Sheet>
