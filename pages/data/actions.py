"""What the Data page's controls do. Each action returns the change that it makes to the address."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from sysrisk import cache
from sysrisk.access import caller, readers
from sysrisk.analyses.data.review import Review, Reviewer
from sysrisk.core import stored
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, without
from sysrisk.dataset import store
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.calendar import WEEKLY, period_ends
from sysrisk.dataset.catalogue import known_labels
from sysrisk.dataset.dataset import Dataset, contents_of, has_market
from sysrisk.dataset.reading.mapping import IGNORE
from sysrisk.web.drafts import Draft
from sysrisk.web.jobs import Jobs
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from .uploads import Uploads

Answer = dict[str, Any]
FILE_SETTINGS = ("dates", "decimal", "encoding")
ENOUGH_WEEKS = 60
LONGEST_LABEL = 200


def draft_of(view: View) -> Draft:
    """The open draft, or else one that has changed nothing yet."""
    if key := view.get("draft"):
        draft = view.library.drafts.get(key)
        if draft.name and view.library.guarded:
            # Raises if the account has lost access to the data set since the draft was opened.
            view.library.get(draft.name)
        return draft
    data, name = view.everything, view.library.stored_name(view.get("data"))
    revision = store.revision(name) if name else None
    return Draft(data, name, revision, rules=contents_of(data).rules)


@dataclass(frozen=True)
class Actions:
    view: View
    jobs: Jobs
    uploads: Uploads

    def run(self, action: str, given: dict[str, Any]) -> Answer:
        return ACTIONS[action](self, **given)

    def _then(self, draft: Draft, **address: str | None) -> Answer:
        return {"change": {"draft": self.view.library.drafts.add(draft), **address}}

    def _review(self, draft: Draft) -> Review:
        review: Review = self.jobs.result(review_task(draft, self.view.everything))
        return review

    def add_files(self, batch: str, update: bool) -> Answer:
        draft = draft_of(self.view) if update or self.view.get("draft") else Draft(None)
        if not update and not draft.files:
            draft = Draft(None)
        dropped = self.uploads.finish(batch)
        # A file dropped again is a corrected one.
        kept = [path for path in draft.files if path.name not in {new.name for new in dropped}]
        return self._then(replace(draft, files=(*kept, *dropped)), tab=None, file=None)

    def remove_file(self, file: str) -> Answer:
        draft = draft_of(self.view)
        kept = tuple(path for path in draft.files if path.name != file)
        if kept == draft.files:
            return self.set_rule(file, "", "role", IGNORE)
        if not kept and draft.base is None:
            return self.discard()
        return self._then(replace(draft, files=kept), file=None)

    def set_rule(self, file: str, column: str, key: str, value: str) -> Answer:
        draft = draft_of(self.view)
        return self._then(replace(draft, rules=draft.rules.changed(file, column, **{key: value})))

    def spread_settings(self, file: str) -> Answer:
        draft = draft_of(self.view)
        rule = draft.rules.of_file(file).on("")
        said = {key: getattr(rule, key) for key in FILE_SETTINGS}
        return self._then(replace(draft, rules=draft.rules.changed("", "", **said)))

    def accept(self, value: bool, key: str = "", kind: str = "") -> Answer:
        """One repair, those of a kind, or all."""
        draft = draft_of(self.view)
        found = self._review(draft).findings
        keys = [f.key for f in found if f.action and key in ("", f.key) and kind in ("", f.kind)]
        accepted = {**draft.accepted, **dict.fromkeys(keys, bool(value))}
        return self._then(replace(draft, accepted=accepted))

    def label(self, firm: str, key: str, value: str) -> Answer:
        draft = draft_of(self.view)
        if key not in ("name", "segment") or firm not in self._data(draft).firms.index:
            raise KeyError(key)
        labels = {**draft.labels, (firm, key): " ".join(value.split())[:LONGEST_LABEL]}
        return self._then(replace(draft, labels=labels))

    def use_known_labels(self) -> Answer:
        draft = draft_of(self.view)
        labels, note = known_labels(self._data(draft).firms)
        return self._then(
            replace(draft, labels={**draft.labels, **labels}, notes=(Note(Kind.READING, note),))
        )

    def _data(self, draft: Draft) -> Dataset:
        return edited(draft, self._review(draft))

    def save(self, name: str) -> Answer:
        draft, name = draft_of(self.view), name.strip()
        data = self._data(draft)
        # The page has shown the guessed roles, so saving confirms them.
        warnings = tuple(without(contents_of(data).warnings, Kind.GUESSED))
        contents = replace(contents_of(data), warnings=warnings)
        if name != draft.name:
            self._refuse_hidden(name)
            self._limit_new(name, draft)
        store.write(name, contents, draft.revision if name == draft.name else None)
        self.uploads.remove(draft.files)
        return {"open": _first_page(data), "data": name}

    def _refuse_hidden(self, name: str) -> None:
        """The store's own refusal would spell the name out, and advise an update."""
        hidden = set(store.names()) - set(self.view.library.names())
        if name.casefold() in map(str.casefold, hidden):
            raise InputError("That name cannot be used. Choose another.")

    def _limit_new(self, name: str, draft: Draft) -> None:
        """A copy is open to no more accounts than its original."""
        admitted = readers.keys(store.folder() / draft.name) if draft.name else None
        if admitted is None and self.view.library.private_imports:
            admitted = frozenset([caller.of_request().key])
        if admitted is not None:
            store.check_name(name)
            readers.write(stored.make_private(store.folder() / name), admitted)

    def discard(self) -> Answer:
        self.uploads.remove(draft_of(self.view).files)
        return {"change": {"draft": None, "file": None, "finding": None}}

    def rename(self, name: str, new: str) -> Answer:
        store.rename(name, new.strip())
        library = self.view.library
        if library.served == name:
            library.served = new.strip()
        shown = new.strip() if self.view.get("data") == name else self.view.get("data")
        return {"open": "data", "data": shown, "tab": "stored"}

    def delete(self, name: str) -> Answer:
        if self.view.library.served == name:
            raise InputError(f'The server was started on "{name}". Stop it before deleting that.')
        store.delete(name)
        # Results would give away what the data held.
        cache.clear()
        shown = None if self.view.get("data") == name else self.view.get("data")
        return {"open": "data", "data": shown, "tab": "stored"}


ACTIONS: dict[str, Callable[..., Answer]] = {
    "files": Actions.add_files,
    "remove": Actions.remove_file,
    "rule": Actions.set_rule,
    "spread": Actions.spread_settings,
    "accept": Actions.accept,
    "label": Actions.label,
    "known-labels": Actions.use_known_labels,
    "save": Actions.save,
    "discard": Actions.discard,
    "rename": Actions.rename,
    "delete": Actions.delete,
}


def _first_page(data: Dataset) -> str:
    """The page to open after saving: one that these data are enough for."""
    if len(data.firms) < 2:
        return "data"
    if not has_market(data):
        return "network"
    return "covar" if len(period_ends(data.dates, WEEKLY)) >= ENOUGH_WEEKS else "banks"


def review_task(draft: Draft, shown: Dataset) -> Task:
    reviewer = Reviewer(draft.base is None, draft.files, draft.rules)
    return Task(reviewer, draft.base or shown)


def edited(draft: Draft, review: Review) -> Dataset:
    """The data with the draft's repairs and names."""
    if review.data is None:
        raise InputError(review.error)
    if not draft.accepted and not draft.labels:
        return review.data
    return assemble(draft.applied(contents_of(review.data), review.findings), review.data.name)
