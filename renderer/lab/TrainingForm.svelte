<script lang="ts">
  import { TRAINABLE_KINDS } from '../../common/lab'
  import { app, counted } from '../shared/app.svelte'
  import FileField from './FileField.svelte'
  import { lab } from './lab.svelte'

  const { training } = lab
  const project = $derived(app.state?.project)
  const accepted = $derived(project?.trees === TRAINABLE_KINDS[training.kind].trees ? project.accepted : 0)
  const isLatent = $derived(TRAINABLE_KINDS[training.kind].trees === 'constituency' && training.kind !== 'pcfg')
  const isReady = $derived(training.fromProject ? accepted > 0 : Boolean(lab.files.train?.length))
</script>

<div>
  <h2>Train a model</h2>
  <p class="intro">
    Training runs in the background, so you can go on annotating. Dev trees calibrate the model’s confidences and set
    its thresholds.
  </p>
</div>
<form onsubmit={(event) => (event.preventDefault(), lab.train())}>
  <label for="kind">Kind</label>
  <div class="field">
    <select id="kind" bind:value={training.kind}>
      {#each Object.keys(TRAINABLE_KINDS) as kind (kind)}<option>{kind}</option>{/each}
    </select>
    <span class="muted">{TRAINABLE_KINDS[training.kind].summary}</span>
  </div>
  <span>From</span>
  <div class="field">
    <label><input type="radio" value={false} bind:group={training.fromProject} />Files</label>
    <label>
      <input type="radio" value={true} disabled={accepted === 0} bind:group={training.fromProject} />The project’s {counted(
        accepted,
        'accepted tree',
      )}
    </label>
  </div>
  {#if !training.fromProject}<FileField role="train" />{/if}
  <FileField role="dev" isOptional />
  {#if isLatent}<FileField role="heads" isOptional />{/if}
  <span>Settings</span>
  <div class="field">
    {#if training.kind === 'pcfg'}
      <label title="How many siblings a rule remembers">
        Horizontal <input type="number" min="0" placeholder="all" bind:value={training.horizontal} />
      </label>
      <label title="1 is the plain treebank grammar">
        Vertical <input type="number" min="1" max="10" required bind:value={training.vertical} />
      </label>
      <label><input type="checkbox" bind:checked={training.tagParents} />Tags know their parents</label>
    {:else}
      {#if isLatent}
        <label title="Each round splits every symbol in two, and merges half back">
          Rounds <input type="number" min="1" max="6" placeholder="auto" bind:value={training.rounds} />
        </label>
        <label title="More are more accurate, and slower">
          Grammars <input type="number" min="1" max="16" placeholder="auto" bind:value={training.grammars} />
        </label>
      {/if}
      <label>Seed <input type="number" min="0" bind:value={lab.options.seed} /></label>
    {/if}
  </div>
  <label for="title">Name</label>
  <div class="field"><input id="title" type="text" required maxlength="100" bind:value={training.title} /></div>
  <div class="field"><button class="primary" disabled={!isReady || lab.task !== null}>Train</button></div>
</form>
