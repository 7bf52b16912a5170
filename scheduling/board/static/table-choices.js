// The lists above a table: its kind, headings, rows, repeats and joins.

import { GUESS, isInDoubt, RATE, setMeaning, titleOf } from "./column-choices.js";
import { ask, field } from "./dialog.js";
import { button, byId, choice, counted, element, option, paragraph } from "./dom.js";
import {
  editMapping,
  editTable,
  entriesOf,
  hasQueries,
  listOf,
  setInner,
  setKey,
  tableOf,
} from "./mapping.js";
import { store } from "./store.js";

const STEPS = "operations";
const JOBS = "jobs";
const MAIN_MEANINGS = [["job", "product"], ["step"], ["machine"], ["duration", "time per piece"]];
const MERGING = {
  once: "Rows on one machine count once, and the others are",
  add: "Rows on one machine add up, and the others are",
};
const LAYOUTS = {
  "": "a row for each step",
  matrix: "a matrix",
  "machine columns": "a column for each machine",
  "numbered columns": "numbered columns",
  "column pairs": "pairs of columns",
};
// These keys say where a table is, and so stay when its kind changes.
const PLACE_KEYS = ["from", "query", "header", "heading_rows", "rows", "keep", "drop", "decimal"];

export function tableChoices(tab) {
  const table = tableOf(tab);
  if (!table) {
    const remark = hasQueries() ? "Only a query can read it." : "Nothing of it is in the plan.";
    return [row(kindChoice(tab), paragraph(remark, "quiet"))];
  }
  const hasCells = tab.rows.length > 0;
  const isMatrix = store.reading.options.matrices.includes(table.is);
  return [
    row(
      kindChoice(tab),
      !table.query && [!tab.isNamed && sheetChoice(tab), hasCells && headerChoice(tab)],
      hasCells && filterChoice(tab),
      hasCells && table.is === STEPS && [repeatsChoice(tab), incompleteChoice(tab)],
      hasCells && isMatrix && unitChoice(tab),
      hasCells && joinChoice(tab),
      hasCells &&
        button("More…", () => askDetails(tab), {
          name: "table details",
          ariaLabel: "More about this table",
        }),
    ),
    hasCells && table.is === STEPS && !table.layout && row(mainColumns(tab)),
    row(filterChips(tab), joinChips(tab), looseEntries(tab)),
  ];
}

const row = (...children) => element("div", { className: "row choices" }, children);

function labelled(label, options, value, choose) {
  return element(
    "label",
    {},
    element("small", {}, label),
    choice(options, value, choose, { name: label, ariaLabel: label }),
  );
}

function keyChoice(tab, label, key, options) {
  const choose = (value) => editTable(tab, (table) => setKey(table, key, value));
  return labelled(label, options, tableOf(tab)[key] ?? "", choose);
}

function chip(text, remove, className = "") {
  const cross = button("✕", remove, { ariaLabel: `Remove ${text}`, title: "Remove" });
  return element("span", { className: `said ${className}` }, text, cross);
}

function kindChoice(tab) {
  const own = tableOf(tab)?.is;
  const kinds = [...new Set([...Object.keys(store.reading.options.kinds), own])].filter(Boolean);
  const choose = (kind) =>
    editMapping(({ table: tables }) => {
      if (!own) tables.push({ from: tab.from, is: kind });
      else if (!kind) tables.splice(tab.table, 1);
      else {
        const kept = Object.entries(tables[tab.table]).filter(([key]) => PLACE_KEYS.includes(key));
        tables[tab.table] = { ...Object.fromEntries(kept), is: kind };
      }
    });
  return labelled(
    "This table holds",
    [option("", "(not used)"), kinds.map((kind) => option(kind))],
    own ?? "",
    choose,
  );
}

/** In a wide export the columns that count are far apart, so each has a list here too. */
function mainColumns(tab) {
  const table = tableOf(tab);
  const has = (meaning) => Boolean(table.columns?.[meaning]);
  const main = MAIN_MEANINGS.map((group) => group.find(has) ?? group[0]);
  const holder = (meaning) =>
    tab.columns.find(({ uses }) => uses.some((use) => use.meaning === meaning));
  const lists = main.map((meaning) => {
    const gives = new Map(
      (tab.candidates[meaning] ?? []).map((its) => [its.heading, ` (${its.gives})`]),
    );
    const options = tab.columns.map((column, at) =>
      option(
        at,
        titleOf(column) + ((column !== holder(meaning) && gives.get(column.heading)) || ""),
      ),
    );
    const choose = (at) =>
      editTable(tab, (its) =>
        at ? setMeaning(its, tab.columns[at], meaning) : setMeaning(its, holder(meaning), ""),
      );
    const own = holder(meaning);
    const isGuess = own && isInDoubt(tab, own);
    const value = isGuess ? GUESS : own ? tab.columns.indexOf(own) : "";
    const guess = isGuess && option(GUESS, `${titleOf(own)}?`);
    return labelled(
      `The ${meaning} is in`,
      [guess, option("", "(no column)"), options],
      value,
      choose,
    );
  });
  const others = Object.keys(table.columns ?? {}).filter(
    (meaning) => !main.includes(meaning) && holder(meaning),
  );
  const links = others.map((meaning) =>
    button(
      meaning,
      () =>
        byId(`column-${holder(meaning).column}`).scrollIntoView({
          inline: "center",
          block: "nearest",
        }),
      {
        className: "link",
        title: `Show ${titleOf(holder(meaning))}`,
      },
    ),
  );
  return [
    lists,
    others.length > 0 &&
      element(
        "p",
        { className: "row" },
        element("small", { className: "quiet" }, "Also read:"),
        links,
      ),
  ];
}

function sheetChoice(tab) {
  const names = new Set([
    tableOf(tab).from ?? "",
    ...store.reading.sheets.map((sheet) => sheet.from),
  ]);
  return keyChoice(
    tab,
    "Read it from",
    "from",
    [...names].map((name) => option(name)),
  );
}

function headerChoice(tab) {
  const rows = tab.rows.map(({ number }) => option(number, `row ${number}`));
  const choose = (number) =>
    editTable(tab, (table) => {
      // All these name columns by the headings that are given up.
      for (const key of ["columns", "keep", "drop", "join", "ignore", "matrix"]) delete table[key];
      table.header = Number(number);
    });
  return labelled("Headings in", [rows, option(0, "no row")], tab.headerRow, choose);
}

function repeatsChoice(tab) {
  const own = listOf(tableOf(tab).repeats).join(", ");
  const meanings = Object.entries(store.reading.options.repeats);
  const inTwoTurns = Object.entries(MERGING).map(([first, label]) =>
    element(
      "optgroup",
      { label },
      meanings
        .filter(([word]) => !(word in MERGING))
        .map(([word, meaning]) => option(`${first}, ${word}`, `${first}, then ${meaning}`)),
    ),
  );
  const options = [
    meanings.map(([word, meaning]) =>
      option(word, tab.repeats[word] ? `${meaning} (${tab.repeats[word]})` : meaning),
    ),
    inTwoTurns,
  ];
  const unsaid = Object.keys(tab.repeats).length ? "(not said)" : "(there are none)";
  const choose = (words) =>
    editTable(tab, (table) => setKey(table, "repeats", words && words.split(", ")));
  return labelled("Repeated rows are", [option("", unsaid), options], own, choose);
}

function incompleteChoice(tab) {
  const options = Object.entries(store.reading.options.incomplete).map(([word, meaning]) =>
    option(word, meaning),
  );
  return keyChoice(tab, "If a row is incomplete", "incomplete", [
    option("", "that is a fault"),
    options,
  ]);
}

function unitChoice(tab) {
  const { unit, per } = tableOf(tab);
  const { units } = store.reading.options;
  const options = [
    option("", "(no unit)"),
    [...new Set([...units, unit])].filter(Boolean).map((its) => option(its)),
    units.map((its) => option(RATE + its, `pieces per ${its}`)),
  ];
  const choose = (chosen) =>
    editTable(tab, (table) => {
      const isRate = chosen.startsWith(RATE);
      setKey(table, "unit", isRate ? "" : chosen);
      setKey(table, "per", isRate ? chosen.slice(1) : "");
    });
  return labelled("Its numbers are in", options, per ? RATE + per : (unit ?? ""), choose);
}

const headed = (tab) => tab.columns.filter((column) => typeof column.name === "string");

function filterChoice(tab) {
  const all =
    tab.keptCount === null ? `all ${tab.rowCount}` : `${tab.keptCount} of ${tab.rowCount}`;
  const options = [
    option("", all),
    headed(tab).map(({ name }) => option(name, `choose by ${name}…`)),
  ];
  const label = labelled("Rows", options, "", (heading) => {
    label.control.value = "";
    askFilter(
      tab,
      headed(tab).find(({ name }) => name === heading),
    );
  });
  return label;
}

function askFilter(tab, { name, values }) {
  const table = tableOf(tab);
  const [keep, drop] = [table.keep, table.drop].map((filter) => listOf(filter?.[name]));
  const texts = Object.keys(values ?? {});
  // A mapping's file may hold patterns, or values that this export lacks, which boxes can't show.
  const canTick = values && [...keep, ...drop].every((text) => texts.includes(text));
  const box = (text, at) =>
    element(
      "label",
      { className: "tick" },
      element("input", {
        type: "checkbox",
        name: `value ${at}`,
        checked: keep.length ? keep.includes(text) : !drop.includes(text),
      }),
      `${text || "(blank)"} `,
      element("span", { className: "quiet" }, counted(values[text], "row")),
    );
  const how = (value, ...labels) =>
    element("select", { name: "how", value }, option("drop", labels[0]), option("keep", labels[1]));
  const typed = (keep.length ? keep : drop).map((text) => text || '""').join("\n");
  ask({
    title: `Rows by ${name}`,
    hint: canTick
      ? "Tick the rows to plan."
      : 'One value a line. A * stands for any text, and "" for a blank.',
    fields: canTick
      ? [
          element("div", { className: "values" }, texts.map(box)),
          field(
            "A new value next time",
            how(keep.length ? "keep" : "drop", "is planned", "is left out"),
          ),
        ]
      : [
          field(
            "These rows",
            how(drop.length ? "drop" : "keep", "are left out", "are the only ones planned"),
          ),
          element("textarea", { name: "typed", rows: 6, value: typed, ariaLabel: "Values" }),
        ],
    verb: "Set",
    act: (given) => {
      const listed = canTick
        ? texts.filter((_, at) => `value ${at}` in given === (given.how === "keep"))
        : given.typed
            .split("\n")
            .map((line) => line.trim())
            .filter(Boolean)
            .map((line) => (line === '""' ? "" : line));
      // Keeping no value at all would say nothing, and so keep every row.
      const [key, chosen] =
        canTick && given.how === "keep" && !listed.length ? ["drop", texts] : [given.how, listed];
      return editTable(tab, (its) => {
        for (const filter of ["keep", "drop"])
          setInner(its, filter, name, filter === key ? chosen : []);
      });
    },
  });
}

function filterChips(tab) {
  return Object.entries({ keep: "is", drop: "is not" }).map(([key, verb]) =>
    Object.entries(tableOf(tab)[key] ?? {}).map(([heading, values]) => {
      const listed = listOf(values).map((text) => text || "blank");
      const remove = () => editTable(tab, (table) => setInner(table, key, heading, []));
      return chip(`${heading} ${verb} ${listed.join(" or ")}`, remove);
    }),
  );
}

/** Further tables are joined to the first table of steps. */
function stepsTab() {
  return store.reading.tabs.find((tab) => tableOf(tab)?.is === STEPS && !tableOf(tab).join);
}

function joinChoice(tab) {
  const steps = stepsTab();
  if (!steps || steps === tab || ![STEPS, JOBS].includes(tableOf(tab).is)) return null;
  return button("Join to the steps…", () => askJoin(tab, steps), { name: "join" });
}

function askJoin(tab, steps) {
  const namesOf = (its) => headed(its).map(({ name }) => name);
  const joined = tableOf(tab).join ?? {};
  const shared = namesOf(tab).find((name) => namesOf(steps).includes(name) && !(name in joined));
  const list = (name, its) =>
    element(
      "select",
      { name, ...(shared && { value: shared }) },
      namesOf(its).map((heading) => option(heading)),
    );
  ask({
    title: "Join to the steps",
    hint: "A row belongs to the steps that have the same value. Join again to match by a second column too.",
    fields: [
      field("This table's column", list("own", tab)),
      field("The steps' column", list("theirs", steps)),
    ],
    verb: "Join",
    act: ({ own, theirs }) =>
      editTable(tab, (table) => {
        if (table.is === STEPS) return setInner(table, "join", own, theirs);
        // Orders find their steps by their job or product, so the column takes that meaning.
        const meaning = headed(steps).find(({ name }) => name === theirs).uses[0]?.meaning;
        if (meaning) setInner(table, "columns", meaning, own);
        table.join = { [own]: theirs };
      }),
  });
}

function joinChips(tab) {
  return Object.entries(tableOf(tab).join ?? {}).map(([own, theirs]) =>
    chip(`${own} = the steps' ${theirs}`, () =>
      editTable(tab, (table) => setInner(table, "join", own, "")),
    ),
  );
}

/** Entries that no column shows: one value for every row, or a heading that the sheet lacks. */
function looseEntries(tab) {
  const table = tableOf(tab);
  const uses = tab.columns.flatMap((column) => column.uses);
  return Object.keys(table.columns ?? {}).map((meaning) =>
    entriesOf(table, meaning).map((entry, at) => {
      if (!tab.rows.length || uses.some((use) => use.meaning === meaning && use.at === at))
        return null;
      const remove = () =>
        editTable(tab, (its) =>
          setInner(its, "columns", meaning, entriesOf(its, meaning).toSpliced(at, 1)),
        );
      if ("value" in entry) return chip(`every ${meaning} is ${entry.value || "blank"}`, remove);
      return chip(
        `${meaning}: there is no column ${entry.heading ?? entry.column}`,
        remove,
        "fault",
      );
    }),
  );
}

function askDetails(tab) {
  const table = tableOf(tab);
  const { kinds, layouts, matrices } = store.reading.options;
  const list = (name, labels) =>
    element(
      "select",
      { name, value: String(table[name] ?? "") },
      Object.entries(labels)
        .toSorted(([a], [b]) => Number(a !== "") - Number(b !== ""))
        .map(([value, label]) => option(value, label)),
    );
  const named = (names) => Object.fromEntries(names.map((name) => [name, name]));
  const isMatrix = matrices.includes(table.is);
  const unused = Object.keys(kinds[table.is] ?? {}).filter((meaning) => !table.columns?.[meaning]);
  const range = { name: "rows", value: table.rows ?? "", placeholder: "all, or as in 5:40" };
  ask({
    title: `More about ${table.query ? "this query" : table.from}`,
    fields: [
      !isMatrix &&
        field(
          "Laid out as",
          list(
            "layout",
            Object.fromEntries(["", ...layouts].map((name) => [name, LAYOUTS[name] ?? name])),
          ),
        ),
      isMatrix && [
        field(
          "Along its top are",
          list("across", { "": "(not said)", machines: "machines", jobs: "jobs" }),
        ),
        field("Its times are for", list("per_piece", { "": "the whole job", true: "one piece" })),
      ],
      field("Only the rows", element("input", range)),
      field("Headings take", list("heading_rows", { "": "one row", 2: "two rows" })),
      field(
        "1,250 is",
        list("decimal", {
          "": "what other numbers show",
          ",": "one and a quarter",
          ".": "over a thousand",
        }),
      ),
      unused.length > 0 && [
        element("h3", {}, "A column that the table lacks"),
        field("Every row's", list("meaning", { "": "(nothing)", ...named(unused) })),
        field("is", element("input", { name: "value" })),
      ],
      !table.query && [
        element("h3", {}, "A second table on this sheet"),
        field("Also read it as", list("second", { "": "(nothing)", ...named(Object.keys(kinds)) })),
      ],
    ],
    verb: "Set",
    act: ({ meaning, value, second, ...keys }) =>
      editMapping(({ table: tables }) => {
        for (const [key, given] of Object.entries(keys)) setKey(tables[tab.table], key, given);
        if (meaning) setInner(tables[tab.table], "columns", meaning, { value });
        if (second) tables.push({ from: table.from, is: second });
      }),
  });
}
