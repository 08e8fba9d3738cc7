// What-ifs are a list in the address, each written as on the command line.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const edits = () => sysrisk.lists.split(sysrisk.query().get("what_if"));
  const keep = (list) => sysrisk.change({ what_if: list.length ? sysrisk.lists.join(list) : null });
  const quoted = (word) => (/[ "]/.test(word) ? `"${word.replaceAll('"', '""')}"` : word);
  const add = (...words) => keep([...edits(), words.map(quoted).join(" ")]);

  sysrisk.editFields = function (form) {
    const [, firms, number] = form.split(" ");
    return [`edit-form firms-${firms} ${number ? "numbered" : ""}`, number || ""];
  };

  // Returns which of the three fields are needed and empty.
  sysrisk.submitEdit = function (form, first, second, value) {
    const [verb, firms, number] = form.split(" ");
    const typed = (value || "").trim() || { link: "1", split: "2" }[verb];
    const needed = [firms > 0, firms > 1, Boolean(number)];
    const missing = [first, second, typed].map((given, at) => needed[at] && !given);
    if (!missing.includes(true)) add(verb, ...[first, second, typed].filter((_, at) => needed[at]));
    return missing;
  };

  sysrisk.editCells = function (cells) {
    for (const { data, value, oldValue } of cells || []) {
      if (String(value ?? "").trim() && Number(value) !== oldValue) add("score", data.firm, String(value).trim());
    }
  };

  document.addEventListener("click", ({ target }) => {
    const { edit, undo } = target.closest("#whatif button")?.dataset || {};
    // A second click, before the list is redrawn, would repeat the action.
    if (edit && edit !== edits().at(-1)) keep([...edits(), edit]);
    else if (undo === "all") keep([]);
    else if (undo) keep(edits().toSpliced(undo === "last" ? -1 : Number(undo), 1));
  });
})(window.sysrisk);
