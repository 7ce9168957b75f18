<script lang="ts">
  import icon from '../../resources/icon.svg'
  import { app } from '../shared/app.svelte'
  import PlaceTabs from '../shared/PlaceTabs.svelte'
  import TextModelChoice from './TextModelChoice.svelte'

  const SHOWN = 8
  const recent = $derived(app.state?.recent.slice(0, SHOWN) ?? [])
</script>

<div class="bar places"><PlaceTabs /></div>
<main>
  <header>
    <img src={icon} alt="" width="48" height="48" />
    <div>
      <h1>Treesure</h1>
      <p class="muted">Fix one thing, and the parser predicts the rest again.</p>
    </div>
  </header>

  <div class="ways">
    <button onclick={() => (app.sheet = { name: 'paste', text: '' })}>
      <strong>Paste text</strong><span class="muted">Get a tree for each sentence</span>
    </button>
    <button onclick={() => app.chooseFiles('new')}>
      <strong>Open</strong>
      <span class="muted">{app.state?.hasDialogs ? 'A project, text or a treebank' : 'Text, brackets or CoNLL-U'}</span>
    </button>
    {#if app.state?.hasDialogs}
      <button onclick={() => app.chooseFiles('new', true)}>
        <strong>Open a folder</strong><span class="muted">All its treebank files</span>
      </button>
    {/if}
    <button onclick={() => app.add(() => app.client.call('project.sample', {}))}>
      <strong>Try the sample</strong><span class="muted">A few sentences to correct</span>
    </button>
  </div>

  <TextModelChoice />

  <section>
    <h2 class="minor">Recent projects</h2>
    <ul>
      {#each recent as { path, name } (path)}
        <li>
          <button class="quiet" onclick={() => app.add(() => app.client.call('project.reopen', { path }))}>
            <strong class="clipped">{name}</strong><span class="muted clipped">{path}</span>
          </button>
        </li>
      {:else}
        <li class="muted">None yet. A project is saved as you work, and waits here for you.</li>
      {/each}
    </ul>
  </section>
</main>

<style>
  .places {
    position: absolute;
    height: 40px;
    border-color: transparent;
  }
  main {
    display: grid;
    grid-template-columns: minmax(0, 680px);
    gap: 32px;
    place-content: start center;
    height: 100%;
    padding: 14vh 24px 24px;
    overflow-y: auto;
  }
  header {
    display: flex;
    gap: 16px;
    align-items: center;
  }
  h1 {
    font-size: 24px;
    font-weight: 650;
  }
  .ways {
    display: grid;
    grid-auto-columns: 1fr;
    grid-auto-flow: column;
    gap: 12px;
  }
  .ways button {
    display: grid;
    gap: 2px;
    padding: 16px;
    border-radius: 10px;
    align-content: start;
    text-align: start;
    white-space: normal;
  }
  .ways strong {
    color: var(--accent);
    font-size: 15px;
  }
  strong {
    font-weight: 600;
  }
  ul {
    margin-top: 8px;
  }
  li button {
    display: grid;
    grid-template-columns: 220px 1fr;
    gap: 16px;
    width: calc(100% + 22px);
    margin-left: -11px;
    padding-block: 6px;
    text-align: start;
  }
</style>
