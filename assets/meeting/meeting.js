// The list of pinned views, and the Pin button. The tab keeps one list for each data set.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const LONGEST_CAPTION = 200;
  const EMPTY = { name: "", views: [] };
  const key = (dataName) => `sysrisk-meeting:${dataName}`;

  const meeting = (sysrisk.meeting = {
    LONGEST_CAPTION,
    list: (dataName) => JSON.parse(sessionStorage.getItem(key(dataName))) || EMPTY,
    keep: (dataName, list) => sessionStorage.setItem(key(dataName), JSON.stringify(list)),
    element(tag, properties, ...children) {
      const made = Object.assign(document.createElement(tag), properties);
      made.append(...children);
      return made;
    },
  });

  function pin(button, caption) {
    const values = sysrisk.query();
    values.delete("data");
    const list = meeting.list(button.dataset.source);
    const views = [...list.views, { page: sysrisk.page(), query: String(values), caption }];
    meeting.keep(button.dataset.source, { ...list, views });
    document.getElementById("pin-message").textContent = `Pinned as view ${views.length}`;
  }

  function askForCaption(button) {
    const { element } = meeting;
    const caption = element("input", { maxLength: LONGEST_CAPTION, placeholder: "What should the room see here?" });
    const cancel = element("button", { type: "button", className: "button", onclick: () => dialog.close() }, "Cancel");
    const fields = sysrisk.query().has("draft")
      ? [element("p", {}, "Unsaved changes cannot be pinned. Save or discard them first."), cancel]
      : [element("label", {}, "Caption", caption), cancel, element("button", { className: "button primary" }, "Add to the meeting")];
    const form = element("form", { method: "dialog", onsubmit: () => pin(button, caption.value.trim()) }, ...fields);
    const dialog = element("dialog", { className: "pinning", ariaLabel: "Pin this view", onclose: () => dialog.remove() }, form);
    document.body.append(dialog);
    dialog.showModal();
  }

  document.addEventListener("click", ({ target }) => target.matches("button.pin") && askForCaption(target));
  document.addEventListener("sysrisk:address", () => document.getElementById("pin-message")?.replaceChildren());
})(window.sysrisk);
