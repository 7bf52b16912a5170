// All that the page knows. Modules change it with `update`, and follow it with `watch`.

export const store = {
  board: null, // the server's last full state
  /** @type {import("./types.js").Scene} */
  scene: null, // the board's scene, with its steps and jobs indexed
  search: null, // how the search stands, while one runs
  page: null, // "input" or "board"
  reading: null, // how the input was read, and by which mapping
  guesses: [], // the warnings that Lagshop's proposal had before the planner's first choice
  view: "machine", // what the lanes are: "machine", "job" or "resource"
  laneFilter: "", // words of which a lane's name or work centre must have one
  colouring: "job", // or "lateness", "family" or "priority"
  folds: true, // whether the time when the whole shop is closed is folded away
  showsOrders: false,
  chosen: null, // the id of the chosen step
  details: null, // what the server says of that step and its job
  found: null, // the steps that match what is typed in Find
  grab: null, // the step in the planner's hand
  baseline: null, // the number of the draft to compare with
  comparison: null,
};

const watchers = [];

/** @param {(keyof typeof store)[]} keys @param {(now: typeof store) => unknown} react */
export function watch(keys, react) {
  watchers.push({ keys, react });
}

/** @param {Partial<typeof store>} changes */
export function update(changes) {
  Object.assign(store, changes);
  for (const { keys, react } of watchers) {
    if (keys.some((key) => key in changes)) react(store);
  }
}

export const chosenStep = () => store.scene?.stepById.get(store.chosen);

/** Take in a state from the server. While nothing changes, that only tells of the search. */
export function receive(state) {
  if (!("scene" in state)) return update({ search: state.search });
  const scene = state.scene && indexed(state.scene);
  // A step has another id in another export.
  const { job, step } = chosenStep() ?? {};
  const chosen = scene?.stepsByJob.get(job)?.find((its) => its.step === step)?.id ?? null;
  const page = scene
    ? (store.page ?? (state.warnings && !scene.hasPlan ? "input" : "board"))
    : "input";
  update({ board: state, search: state.search, scene, chosen, page, grab: null });
}

function indexed(scene) {
  return {
    ...scene,
    stepById: new Map(scene.steps.map((step) => [step.id, step])),
    jobByName: new Map(scene.jobs.map((job) => [job.name, job])),
    stepsByJob: Map.groupBy(scene.steps, (step) => step.job),
    brokenSteps: new Set(scene.broken.steps),
  };
}
