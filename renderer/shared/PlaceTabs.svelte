<script lang="ts">
  import icon from '../../resources/icon.svg'
  import { app, PLACES, type Place } from './app.svelte'

  async function goHome(): Promise<void> {
    if (app.state?.project) await app.attempt(null, () => app.client.call('project.close', {}))
    app.go('annotate')
  }
  const home = $derived(app.state?.project ? 'Close the project' : 'Start page')
</script>

<button class="quiet home" title={home} aria-label={home} onclick={goHome}>
  <img src={icon} alt="" width="20" height="20" />
</button>
<nav aria-label="Places">
  {#each Object.entries(PLACES) as [place, title] (place)}
    <button
      class="quiet"
      aria-current={app.place === place ? 'page' : undefined}
      onclick={() => app.go(place as Place)}
    >
      {title}
    </button>
  {/each}
</nav>

<style>
  .home {
    display: flex;
    padding: 3px;
  }
  nav {
    display: flex;
    gap: 2px;
  }
  nav button[aria-current],
  nav button[aria-current]:hover {
    background: var(--accent-soft);
    color: var(--accent);
    font-weight: 600;
  }
</style>
