import pandas as pd

from sysrisk.web.vocabulary import spellings


def test_a_spelling_leads_to_a_firm_only_if_it_can_mean_nothing_else():
    firms = pd.DataFrame(
        {"name": ["Union", "Union", "A&B", "Brokers"], "segment": ["Banks"] * 3 + ["Brokers"]},
        ["U1.NS", "U2.NS", "AB.NS", "BR.NS"],
    )
    found = spellings(firms)
    assert [found[text] for text in ("AB.NS", "AB", "A&B", "A&B (AB.NS)")] == ["AB.NS"] * 4
    assert found["Union (U2.NS)"] == "U2.NS"
    assert [found[text] for text in ("Union", "Brokers", "Banks")] == [None] * 3
