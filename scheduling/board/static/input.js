// The input page: opening files, the shop that they give, and the doubts about it.

import { forgetTab, showCell, showTables } from "./cells.js";
import { ask, field } from "./dialog.js";
import { button, byId, counted, element, fill, list, option, paragraph } from "./dom.js";
import {
  canTakeBack,
  editBesideTables,
  editMapping,
  forgetChoices,
  listOf,
  loadReading,
  remap,
  reread,
  setInner,
  setKey,
  stillStands,
  takeBack,
} from "./mapping.js";
import { change, post, upload } from "./server.js";
import { store, update, watch } from "./store.js";

let startBefore; // the start that was set when the last files were opened

function open(files) {
  if (!files.length) return;
  const [wasOnBoard, warningsBefore] = [store.page === "board", store.board.warnings];
  update({ page: "input" });
  change(async () => {
    for (const file of files) await upload(file);
    const state = await post("open", { names: files.map((file) => file.name) });
    forgetChoices();
    forgetTab();
    const bringsMapping = files.some((file) => file.name.toLowerCase().endsWith(".toml"));
    startBefore = bringsMapping ? undefined : store.reading?.stated.settings?.start;
    // A fresh export that raises no new doubt needs no look at its tables.
    if (wasOnBoard && state.scene && state.warnings <= warningsBefore) update({ page: "board" });
    return state;
  });
}

function followBoard({ board, page }) {
  byId("input-page").classList.toggle("empty", !board.source);
  if (page === "input" && board.source) loadReading();
}

function showReading({ board, reading }) {
  fill(
    byId("reading"),
    verdict(board, reading),
    findings(reading.faults, board.faults, "fault"),
    reading.totals && firstSteps(reading),
    findings(reading.warnings, board.warnings, "warning"),
    keptStart(reading),
    guessesSection(store),
    mappingSection(reading),
    reading.account.length > 0 &&
      section(
        "",
        "How it was read",
        reading.account.map((line) => paragraph(line)),
      ),
  );
  showTables();
}

function section(className, title, ...children) {
  return element("section", { className }, element("h2", {}, title), children);
}

const figure = (number) => number.toLocaleString("en", { maximumFractionDigits: 3 });

function verdict({ scene }, { name, guess, guesses, isUpload, isProposal, totals }) {
  // An upload is a copy, which later changes to the file do not reach.
  const again =
    !isUpload && button("Read again", () => reread(() => post("reading/again")), { name: "again" });
  const back = canTakeBack() && button("Take back my last choice", takeBack, { name: "back" });
  if (scene && totals) {
    const go = button("Go to the board", () => update({ page: "board" }), {
      className: "primary",
      name: "go",
    });
    const work = totals.unit
      ? `${figure(totals.work)}\u00a0${totals.unit} of work`
      : `their times add up to ${figure(totals.work)}, with no unit`;
    return section(
      "",
      `✓ ${name} is read: ${counted(totals.jobs, "job")}`,
      element(
        "p",
        { id: "totals" },
        `${counted(totals.steps, "step")} on ${counted(totals.machines, "machine")}; ${work}`,
      ),
      element("p", { className: "row" }, go, again, back),
    );
  }
  return section(
    "",
    `✕ ${name} can't be planned yet`,
    paragraph("Say from the lists what the table and its columns hold, or mend the file."),
    element(
      "p",
      { className: "row" },
      isProposal &&
        (guess || guesses.length > 0) &&
        button("Use the guess", () => editMapping(() => {}), {
          className: "primary",
          title: "Read it as the lists show",
        }),
      again,
      back,
      !isProposal && button("Start afresh", () => remap("reset"), { title: "Forget the mapping" }),
    ),
  );
}

const findingButton = (finding) =>
  button(finding.text, () => showCell(finding), { className: "item" });

function findings(found, count, kind) {
  const accept = (finding) =>
    editBesideTables((mapping) =>
      setKey(mapping, "accept", [...listOf(mapping.accept), finding.accept]),
    );
  const lines = found.map((finding) => [
    findingButton(finding),
    (finding.setting || finding.accept) &&
      element(
        "p",
        { className: "row" },
        finding.setting &&
          button(`Set the ${finding.setting.name}…`, () => addSetting(finding.setting), {
            className: "link",
          }),
        finding.accept && button("That is right", () => accept(finding), { className: "link" }),
      ),
    finding.more > 0 && paragraph(`and ${figure(finding.more)} more of this kind`, "quiet"),
  ]);
  const shown = lines.filter((_, at) => found[at].isListed);
  return count > 0 && section(kind, counted(count, kind), list(shown, "findings"));
}

/** The mapping's start is kept with the rest of it, but a new export mostly needs a new one. */
function keptStart(reading) {
  const start = reading.stated.settings?.start;
  if (!start || start !== startBefore) return null;
  const keep = () => {
    startBefore = undefined;
    update({ reading });
  };
  return section(
    "warning",
    `The plan still starts at ${start}`,
    element(
      "p",
      { className: "row" },
      button("Set a new start…", () => addSetting({ name: "start", value: start })),
      button("Keep it", keep),
    ),
  );
}

/** The doubts of Lagshop's proposal. The first choice states all of it, but they stay in sight. */
function guessesSection({ reading, guesses: earlier }) {
  const isNew = ({ text }) => !reading.warnings.some((warning) => warning.text === text);
  const doubts = (reading.isProposal ? reading.guesses : earlier).filter(
    (doubt) => doubt.isListed && isNew(doubt) && stillStands(doubt),
  );
  const dismiss = button("I have checked them", () => update({ guesses: [], reading }));
  return (
    doubts.length > 0 &&
    section(
      "warning",
      reading.isProposal ? "What the lists only guess" : "Doubts from before your choices",
      list(doubts.map(findingButton), "findings"),
      !reading.isProposal && element("p", {}, dismiss),
    )
  );
}

function firstSteps({ steps, totals }) {
  const line = (tag, texts) =>
    element(
      "tr",
      {},
      texts.map((text) => element(tag, {}, text)),
    );
  const rows = steps.map(({ job, step, machines, duration }) =>
    line("td", [job, step, machines.join(" or ") || "no machine", figure(duration)]),
  );
  const headings = line("th", [
    "Job",
    "Step",
    "Machine",
    totals.unit ? `Time (${totals.unit})` : "Time",
  ]);
  const table = element("table", {}, element("thead", {}, headings), element("tbody", {}, rows));
  const title = steps.length < totals.steps ? `The first ${steps.length} steps` : "The steps";
  return section("", title, element("div", { id: "first-steps", tabIndex: 0 }, table));
}

function mappingSection({ mapping, isProposal, totals }) {
  const removable = (text, remove) =>
    element(
      "p",
      { className: "split" },
      text,
      button("Remove", () => editBesideTables(remove), {
        className: "link",
        ariaLabel: `Remove ${text}`,
      }),
    );
  const without = (key, item) => (its) =>
    setKey(
      its,
      key,
      listOf(its[key]).filter((other) => other !== item),
    );
  const hasTables = Boolean(mapping.table);
  const state = isProposal
    ? "The lists show what Lagshop proposes. Once you confirm or change it, it is kept for the next export too."
    : "It is kept when you open the next export.";
  return section(
    "",
    "Your mapping",
    paragraph(state, "quiet"),
    Object.entries(mapping.settings ?? {}).map(([name, value]) =>
      removable(`${name}: ${value}`, (its) => setInner(its, "settings", name, "")),
    ),
    mapping.encoding && removable(`encoding: ${mapping.encoding}`, (its) => delete its.encoding),
    listOf(mapping.ignore).map((name) => removable(`${name} is ignored`, without("ignore", name))),
    listOf(mapping.accept).map((text) => removable(`Confirmed: ${text}`, without("accept", text))),
    element(
      "p",
      { className: "row" },
      isProposal && hasTables && totals && button("Confirm it", () => editMapping(() => {})),
      button("Add a setting…", () => addSetting(), { name: "setting" }),
      !isProposal &&
        totals &&
        button("Start afresh", () => remap("reset"), { title: "Forget the mapping" }),
      element("a", { href: "api/mapping", download: "mapping.toml" }, "Save the mapping"),
    ),
  );
}

function addSetting({ name = "unit", value = "" } = {}) {
  const names = [...new Set([...store.reading.options.settings, name])].map((its) => option(its));
  ask({
    title: "Add a setting",
    hint: "Such as the unit min, the start 2026-03-02 06:00 or the time zone Europe/Berlin.",
    fields: [
      field("Setting", element("select", { name: "name", value: name }, names)),
      field("Value", element("input", { name: "value", value, required: true })),
    ],
    verb: "Set",
    act: (values) => remap("setting", values),
  });
}

export function startInput() {
  const picker = byId("shop-files");
  byId("choose-files").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    open([...picker.files]);
    picker.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (/** @type {DragEvent} */ event) => {
      event.preventDefault();
      document.body.classList.toggle("receiving", type === "dragover");
      if (type === "drop") open([...event.dataTransfer.files]);
    });
  }
  watch(["board", "page"], followBoard);
  watch(["reading"], showReading);
}
