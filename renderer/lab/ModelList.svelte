<script lang="ts">
  import { app } from '../shared/app.svelte'
  import { deleteModel, importModel, renameModel, useModel } from '../shared/models'

  const project = $derived(app.state?.project)
  const inUse = $derived(project?.model ?? app.state?.textModel)
</script>

<div>
  <h2>Library</h2>
  <p class="intro">The models that came with Treesure, and those that you have trained or imported.</p>
</div>
<table aria-label="Models">
  <thead>
    <tr>
      <th>Model</th><th>Trees</th><th>Kind</th><th class="number">Size</th><th><span class="unseen">Actions</span></th>
    </tr>
  </thead>
  <tbody>
    {#each app.state?.models.filter(({ isEmpty }) => !isEmpty) ?? [] as model (model.name)}
      {@const { name, title, trees, kind, bytes, isBuiltIn } = model}
      <tr>
        <td title={name}>
          {title}
          {#if isBuiltIn}<span class="muted">· built in</span>{/if}
        </td>
        <td>{trees}</td>
        <td>{kind ?? 'grammar'}</td>
        <td class="number">{bytes < 1e5 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`}</td>
        <td class="number">
          {#if !isBuiltIn}
            <button aria-label="Rename {title}" onclick={() => renameModel(model)}>Rename</button>
            <button aria-label="Delete {title}" onclick={() => deleteModel(model)}>Delete</button>
          {/if}
          <button disabled={name === inUse || (project && project.trees !== trees)} onclick={() => useModel(name)}>
            {name === inUse ? 'In use' : project ? 'Use in this project' : 'Use for new text'}
          </button>
          <button onclick={() => app.save(() => app.client.call('lab.saveModel', { name }))}>Export</button>
        </td>
      </tr>
    {/each}
  </tbody>
</table>
<div><button onclick={() => importModel('keep')}>Import a model or a grammar…</button></div>

<style>
  table {
    max-width: 1000px;
  }
</style>
