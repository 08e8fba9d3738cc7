import pytest

import sysrisk
from sysrisk.cli.main import main
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.meetings import saved
from sysrisk.web.meetings.meeting import Meeting, Pin
from sysrisk.web.page import all_pages
from sysrisk.web.view import View

FEW = {"firms": "MERI,TALL,CIND,NOVA,HARB", "end": "2017-06-30"}
QUERY = "&".join(f"{name}={value}" for name, value in FEW.items())


def tasks(path, query):
    view, page = View(Library(sysrisk.load("demo")), query), {p.path: p for p in all_pages()}[path]
    return [(section.refined or section.task)(view) for section in page.tab(view).sections]


def test_a_server_started_later_finds_every_page_and_meeting_computed(
    home, demo, capsys, monkeypatch
):
    def meeting(data, quantile):
        return Meeting(data, (Pin("covar", f"{QUERY}&quantile={quantile}", ""),))

    # The real story takes all forty firms.
    monkeypatch.setattr(saved, "story", lambda: meeting("Demo", 0.1))
    for name, each in {"Ours": meeting("Demo", 0.2), "Theirs": meeting("other", 0.01)}.items():
        saved.save(Library(demo, with_store=True), "", name, each)
    assert main(["warm", "demo", "--firms", FEW["firms"], "--end", FEW["end"]]) == 0
    assert "The cache holds" in capsys.readouterr().out
    jobs = Jobs()
    for path in ("banks", "covar", "network", "score", "credit", "stress", "robustness"):
        assert all(map(jobs.has, tasks(path, QUERY))), path
    assert all(map(jobs.has, tasks("robustness", f"{QUERY}&view=srisk")))
    for quantile, warmed in ((0.1, True), (0.2, True), (0.01, False)):
        assert all(map(jobs.has, tasks("covar", f"{QUERY}&quantile={quantile}"))) == warmed


def test_a_link_warms_its_own_view(home):
    query = f"{QUERY}&kind=granger&view=history"
    assert main(["warm", "demo", "--link", f"http://127.0.0.1:8050/network/?{query}"]) == 0
    assert all(map(Jobs().has, tasks("network", query)))
    assert not any(map(Jobs().has, tasks("covar", QUERY)))


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--link", "/nowhere"], "names no page"),
        (["--link", "/covar", "--end", "2020-01-01"], "leave out --end"),
        (["--firms", "NOBODY"], 'no firm "NOBODY"'),
    ],
)
def test_bad_input_is_named(home, capsys, arguments, said):
    assert main(["warm", "demo", *arguments]) == 2
    assert said in capsys.readouterr().err


def test_it_says_when_results_could_not_be_kept(home, capsys):
    home.write_text("a file where the folder should be")
    assert main(["warm", "demo", "--link", "/banks"]) == 0
    assert "1 result could not be kept" in capsys.readouterr().err
