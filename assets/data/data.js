// The Data page: uploads, and the controls that edit a draft. The server answers each action with
// the change that it makes to the address.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const AT_ONCE = 4;
  const element = React.createElement;
  // Each action builds on the draft that the one before it made.
  let queue = Promise.resolve();

  function say(text, kind = "") {
    const box = document.getElementById("data-said");
    if (box) Object.assign(box, { textContent: text }).dataset.kind = kind;
  }

  async function post(path, body, type = "application/json") {
    const address = `${document.getElementById("shell").dataset.prefix}_data/${path}`;
    const headers = { "X-Sysrisk": "1", "Content-Type": type };
    const response = await fetch(address, { method: "POST", headers, body }).catch(() => {
      throw new Error("The server did not answer, or a file could not be read. Nothing was changed.");
    });
    if (response.status === 413) throw new Error("The server, or a proxy before it, refuses a file this large.");
    if (!response.ok) throw new Error(`The server refused this (${response.status}).`);
    const answer = await response.json();
    if (answer.error) throw new Error(answer.error);
    return answer;
  }

  function inTurn(work) {
    queue = queue.then(work).then(
      () => say(""),
      (error) => say(error.message, "problem"),
    );
  }

  async function send({ action, ...given }) {
    const { change, open, ...query } = await post(`act/${action}${location.search}`, JSON.stringify(given));
    if (!document.getElementById("data")) return;
    if (open) sysrisk.open(open, query);
    else sysrisk.change(change);
  }

  const act = (action) => inTurn(() => send(action));

  // `found` gives [path, file] pairs.
  function upload(found) {
    const update = document.getElementById("data-target")?.value === "update";
    inTurn(async () => {
      const files = (await found).filter(([path]) => !/(^|\/)(\.|~\$)/.test(path));
      const { batch } = await post("announce", JSON.stringify(files.map(([path, file]) => [path, file.size])));
      const waiting = files.entries();
      let sent = 0;
      say(`Sending ${files.length === 1 ? files[0][0] : `${files.length} files`}…`);
      const sender = async () => {
        for (const [number, [, file]] of waiting) {
          await post(`upload/${batch}/${number}`, file, "application/octet-stream");
          say(`Sent ${++sent} of ${files.length}…`);
        }
      };
      await Promise.all(Array.from({ length: AT_ONCE }, sender));
      await send({ action: "files", batch, update });
    });
  }

  async function filesIn(entry) {
    if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...ends) => entry.file(...ends))]];
    const reader = entry.createReader();
    const entries = [];
    // A folder is listed a hundred entries at a time.
    for (let some; (some = await new Promise((...ends) => reader.readEntries(...ends))).length; ) entries.push(...some);
    return (await Promise.all(entries.map(filesIn))).flat();
  }

  function choose(folder) {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, webkitdirectory: folder });
    input.onchange = () => upload([...input.files].map((file) => [file.webkitRelativePath || file.name, file]));
    input.click();
  }

  // The whole page takes a drop. Elsewhere a near miss would make the browser leave for the file.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      const zone = document.querySelector(".intake:not([hidden]) .dropzone");
      if (!zone || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type !== "drop") return;
      const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
      const found = items.map((item) => {
        const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
        return entry?.isDirectory ? filesIn(entry) : [[file.name, file]];
      });
      upload(Promise.all(found).then((lists) => lists.flat()));
    });
  }

  const asked = {
    save: () => ({ name: document.getElementById("data-name").value }),
    delete: ({ name }) => confirm(`Delete "${name}" and its meetings for good?`) && {},
    rename({ name }) {
      const chosen = prompt(`A new name for "${name}"`, name);
      return chosen && chosen !== name && { new: chosen };
    },
  };

  document.addEventListener("click", (event) => {
    const button = event.target.closest("#data button");
    if (!button) return;
    const { act: action, choose: what, open, set, to, ...given } = button.dataset;
    if (what) choose(what === "folder");
    else if (open) sysrisk.open("data", { data: open });
    else if (set) inTurn(() => sysrisk.change({ [set]: to }));
    else if (action) {
      const more = asked[action] ? asked[action](given) : {};
      if (more) act({ action, ...given, ...more });
    }
  });

  document.addEventListener("change", ({ target }) => {
    const { act: action, ...given } = target.dataset;
    if (action) act({ action, ...given, value: target.value });
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.id === "data-name") act({ action: "save", ...asked.save() });
  });

  // Shows what the user chose at once, and what the server holds as soon as that changes.
  function useHeld(held) {
    const [value, setValue] = React.useState(held);
    React.useEffect(() => setValue(held), [held]);
    return [value, setValue];
  }

  // A cell's value describes its control. One with no `act` is only text.
  window.dashAgGridComponentFunctions = {
    ...window.dashAgGridComponentFunctions,
    Show: ({ value }) =>
      element("button", { className: "show", title: value.text, onClick: () => inTurn(() => sysrisk.change(value.set)) }, value.text),
    Pick({ value: cell, options }) {
      const [value, setValue] = useHeld(cell.value);
      if (!cell.act) return cell.text;
      const onChange = ({ target }) => (setValue(target.value), act({ ...cell.act, value: target.value }));
      return element(
        "select",
        { value, onChange, "aria-label": cell.label, className: value ? "told" : "" },
        [["", value ? "As found" : cell.unset], ...options].map(([key, text]) => element("option", { key, value: key }, text)),
      );
    },
    Write({ value: cell }) {
      const [value, setValue] = useHeld(cell.value);
      if (!cell.act) return cell.text;
      return element("input", {
        value,
        placeholder: cell.unset,
        list: cell.list,
        "aria-label": cell.label,
        onChange: ({ target }) => setValue(target.value),
        onBlur: () => value !== cell.value && act({ ...cell.act, value: value.trim() }),
        onKeyDown: ({ key, target }) => key === "Enter" && target.blur(),
      });
    },
    Tick({ value: cell }) {
      const [checked, setChecked] = useHeld(cell.value);
      if (!cell.text) return "";
      const onChange = ({ target }) => (setChecked(target.checked), act({ ...cell.act, value: target.checked }));
      return element("label", {}, element("input", { type: "checkbox", checked, onChange, disabled: !cell.act }), cell.text);
    },
  };
})(window.sysrisk);
