import io

import pandas as pd
import pytest

import sysrisk
from sysrisk.analyses.network import sentences as network_sentences
from sysrisk.analyses.score import sentences as score_sentences
from sysrisk.present import export, formats


def test_a_name_that_looks_like_a_formula_stays_text():
    table = pd.DataFrame({"value": [-1.5]}, pd.Index(["=2+3"], name="firm"))
    assert export.csv_file(table, False).decode("utf-8-sig") == "firm,value\n'=2+3,-1.5\n"
    sheet = pd.read_excel(io.BytesIO(export.workbook({"t": table})), engine="calamine")
    assert sheet.iloc[0].tolist() == ["=2+3", -1.5]


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (formats.number, -0.001, "0.00"),
        (formats.number, -1234.567, "−1,234.57"),
        (formats.figures, 0.012345, "0.0123"),
        (formats.probability, 1e-9, "<0.01%"),
        (formats.percent, float("nan"), "–"),
    ],
)
def test_numbers_are_written_plainly(write, value, text):
    assert write(value) == text


def test_sentences_quote_the_reference_figures(us):
    data = us.select(end="2008-09-12")
    score = sysrisk.risk_score(data)
    assert (
        score_sentences.score(score)
        == "The risk score is 36.0 on 12 Sep 2008. FNMA contributes most, 32% of it."
    )
    assert score_sentences.history(score) == "The score is at its highest in the range."
    network = sysrisk.risk_network(data, kind="granger", history=False)
    assert (
        "76 links on 12 Sep 2008, where chance alone would give about 19"
        in network_sentences.network(network)
    )


def test_a_tie_names_everyone_in_it():
    data = sysrisk.load(
        links=pd.DataFrame({"source": ["A", "B"], "target": ["C", "C"], "weight": 1})
    )
    sentence = network_sentences.network(sysrisk.risk_network(data))
    assert "A and B each send the most risk, 50% of the total, and C receives" in sentence


def test_a_ranking_names_no_firm_that_sends_nothing():
    data = sysrisk.load(links=pd.DataFrame({"source": "A", "target": list("BCD"), "weight": 1}))
    sentence = network_sentences.ranking(sysrisk.risk_network(data))
    assert sentence == "A sends 100% of all the risk."


def test_no_leader_is_named_among_fewer_links_than_chance_gives(us):
    result = sysrisk.risk_network(us.select(end="2006-12-29"), kind="granger", history=False)
    assert network_sentences.network(result).endswith("19. They may all be chance.")
