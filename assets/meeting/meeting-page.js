// The Meeting page: the list being edited, beside those that are saved.
(function () {
  "use strict";

  const h = (...given) => React.createElement(...given);
  const counted = (views) => `${views.length} view${views.length === 1 ? "" : "s"}`;
  const button = (text, onClick, more) => h("button", { type: "button", className: "button", onClick, ...more }, text);

  async function post(action, body) {
    const address = `${document.getElementById("shell").dataset.prefix}_meetings/${action}`;
    const headers = { "X-Sysrisk": "1", "Content-Type": "application/json" };
    const response = await fetch(address, { method: "POST", headers, body: JSON.stringify(body) }).catch(() => null);
    if (!response) return { error: "The server did not answer." };
    const answer = await response.json().catch(() => ({}));
    return answer.meetings || answer.error ? answer : { error: `The server refused to ${action} it (status ${response.status}).` };
  }

  function described({ page, query }, pages) {
    const values = new URLSearchParams(query);
    const title = [pages[page].title, values.get("view") && pages[page].tabs[values.get("view")]].filter(Boolean).join(", ");
    const date = values.get("end") ? `as of ${values.get("end")}` : "latest date";
    for (const name of ["view", "end"]) values.delete(name);
    return { title, settings: [date, ...[...values].map(([name, value]) => `${name.replaceAll("_", " ")} ${value}`)].join(" · ") };
  }

  function Row({ view, at, count, pages, onCaption, onMove, onRemove, onPresent }) {
    const { title, settings } = described(view, pages);
    const named = (label) => ({ title: label, "aria-label": `${label}: view ${at + 1}` });
    // Not `disabled`, which would drop the focus when a view reaches the end.
    const mover = (text, label, to) =>
      button(text, () => to >= 0 && to < count && onMove(to, label), { ...named(label), "aria-disabled": to < 0 || to >= count });
    return h(
      "li",
      null,
      h("span", { className: "step" }, at + 1),
      h("p", { title: settings }, h("b", null, title), settings),
      mover("↑", "Move up", at - 1),
      mover("↓", "Move down", at + 1),
      button("Show", onPresent, named("Show from here")),
      button("Remove", onRemove, named("Remove")),
      h("textarea", {
        value: view.caption,
        rows: 1,
        maxLength: sysrisk.meeting.LONGEST_CAPTION,
        placeholder: "Add a caption",
        "aria-label": `Caption of view ${at + 1}`,
        onChange: ({ target }) => onCaption(target.value.replaceAll("\n", " ")),
      }),
    );
  }

  function Views({ views, pages, onChange, onPresent }) {
    const place = React.useRef(null);
    const focus = (at, label) =>
      requestAnimationFrame(() => (place.current?.children[at]?.querySelector(`[title="${label}"]`) || document.getElementById("page")).focus());
    const rows = views.map((view, at) =>
      h(Row, {
        key: at,
        view,
        at,
        pages,
        count: views.length,
        onPresent: () => onPresent(at),
        onCaption: (caption) => onChange(views.with(at, { ...view, caption })),
        onMove(to, label) {
          onChange(views.with(at, views[to]).with(to, view));
          focus(to, label);
        },
        onRemove() {
          onChange(views.toSpliced(at, 1));
          focus(Math.min(at, views.length - 2), "Remove");
        },
      }),
    );
    return h("ol", { ref: place }, rows);
  }

  function Shelf({ meetings, faults, canDelete, onPresent, onOpen, onDelete }) {
    const rows = meetings.map((each) => {
      const act = (text, action) => button(text, () => action(each), { "aria-label": `${text}: ${each.name}` });
      const about = h("p", null, h("b", null, each.name), `${counted(each.views)} of ${each.data}`);
      return h("li", { key: `${each.key}/${each.name}` }, about, act("Present", onPresent), act("Open", onOpen), canDelete && !each.shipped && act("Delete", onDelete));
    });
    return h(
      "div",
      { className: "card shelf" },
      h("h2", null, "Saved meetings"),
      rows.length ? h("ul", null, rows) : h("p", { className: "hint" }, "None is saved yet."),
      faults.map((fault) => h("p", { key: fault, className: "notes" }, fault)),
    );
  }

  // A list's `opened` is the saved meeting that it came from, and the only one that it may replace.
  const listOf = ({ name, views, revision, shipped }) => ({ name: shipped ? "" : name, views, opened: { name, views, revision } });
  const isSaved = ({ views, opened }, meetings) =>
    meetings.some(({ name, revision }) => name === opened?.name && revision === opened.revision) &&
    JSON.stringify(views) === JSON.stringify(opened.views);

  function summary(list, meetings) {
    if (!list.views.length) return "No view is pinned yet. Press Pin at the top of any page, or open a saved meeting.";
    const state = isSaved(list, meetings) ? `saved as “${list.opened.name}”` : "not saved: closing this tab would lose the list";
    return `${counted(list.views)}, ${state}.`;
  }

  function Agenda({ shelf: given, dataName, canSave, canDelete, pages }) {
    const { meeting } = sysrisk;
    const [list, setList] = React.useState(() => meeting.list(dataName));
    const [shelf, setShelf] = React.useState(given);
    const [error, setError] = React.useState("");
    const dataKey = sysrisk.query().get("data");
    const empty = !list.views.length;

    function update(next) {
      meeting.keep(dataName, next);
      setList(next);
      setError("");
    }
    const mayDrop = (old) => !old.views.length || isSaved(old, shelf.meetings) || confirm("Discard the list that is not saved?");
    async function ask(action, body) {
      const answer = await post(action, body);
      setError(answer.error || "");
      if (!answer.error) setShelf(answer);
      return answer.meetings;
    }
    async function save(event) {
      event.preventDefault();
      const name = list.name.trim();
      if (!name) return setError("Give it a name first.");
      const replaces = name === list.opened?.name ? list.opened.revision : null;
      const meetings = await ask("save", { name, replaces, views: list.views, query: location.search });
      if (!meetings) return;
      // It may have been edited while the server was writing.
      const now = meeting.list(dataName);
      const kept = listOf(meetings.find((each) => each.name === name && each.data === dataName));
      update(JSON.stringify(now) === JSON.stringify(list) ? kept : { ...now, opened: kept.opened });
    }
    function open(chosen) {
      if (!mayDrop(meeting.list(chosen.data))) return;
      if (chosen.data === dataName) return update(listOf(chosen));
      meeting.keep(chosen.data, listOf(chosen));
      sysrisk.open("meeting", { data: chosen.key });
    }
    function present(data, views, at = 0) {
      const captioned = views.map((view) => ({ ...view, caption: view.caption.trim() || described(view, pages).title }));
      sysrisk.present(data, captioned, at);
    }

    const name = h("input", {
      value: list.name,
      placeholder: "Name this meeting",
      "aria-label": "Name",
      onChange: ({ target }) => update({ ...list, name: target.value }),
    });
    const edited = h(
      "div",
      { className: "card agenda" },
      h(
        "form",
        { className: "card-head", onSubmit: save },
        h("h2", null, `Views of ${dataName}`),
        canSave && name,
        canSave && h("button", { className: "button", disabled: empty }, "Save"),
        button("Clear", () => mayDrop(list) && update({ name: "", views: [] }), { disabled: empty }),
        button("Present", () => present(dataKey, list.views), { className: "button primary", disabled: empty }),
      ),
      h("p", { className: "notes", role: "alert" }, error),
      empty
        ? h("p", { className: "hint" }, "Pinned views appear here, in the order that they will be shown.")
        : h(Views, { views: list.views, pages, onChange: (views) => update({ ...list, views }), onPresent: (at) => present(dataKey, list.views, at) }),
    );
    const saved = h(Shelf, {
      ...shelf,
      canDelete,
      onOpen: open,
      onPresent: ({ key, data, views }) => present(data === dataName ? dataKey : key, views),
      onDelete: ({ key, name }) => confirm(`Delete the meeting “${name}”?`) && ask("delete", { key, name }),
    });
    return h(
      React.Fragment,
      null,
      h("p", { className: "finding", role: "status" }, summary(list, shelf.meetings)),
      h("div", { className: "body" }, h("div", { className: "row meetings" }, edited, saved)),
    );
  }

  window.sysriskComponents = { ...window.sysriskComponents, Agenda };
})();
