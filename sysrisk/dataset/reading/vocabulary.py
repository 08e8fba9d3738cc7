"""The words that files use for things. A vendor's new spelling is one more word here."""

import re
import unicodedata
from functools import lru_cache

from sysrisk.dataset.roles import BALANCE_FIELDS, ROLES


@lru_cache(maxsize=50_000)
def as_key(name: str) -> str:
    """A heading such as "Adj. Close (₹)" in its standard spelling, adj_close."""
    name = re.sub(r"(?<=\S)\s*[(\[].*[)\]]\s*$", "", name)
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return "_".join(re.findall(r"[^\W_]+", "".join(letters).lower()))


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Each in order of preference.
COLUMN_WORDS = {
    "date": _words(
        "date dates trade_date trading_date traddt date1 dlycaldt mthcaldt caldt datadate sasdate "
        "observation_date period_end period_ending period_end_date report_date reporting_date "
        "as_of as_of_date datum fecha data дата 日期 timestamp datetime date_time time_period "
        "period quarter month day time year"
    ),
    "firm": _words(
        "firm ticker symbol tckrsymb tic firm_code bank_code code ric firm_id bank_id bank company "
        "institution issuer entity security stock scrip instrument node permno gvkey lei isin id "
        "firm_name bank_name company_name sc_name name"
    ),
    "variable": _words("variable series_id indicator series"),
    "item": _words("item field metric measure attribute variable indicator"),
    "name": _words("name firm_name bank_name company_name full_name comnam company bank"),
    "segment": _words("segment sector group bank_group category type industry"),
    "source": _words("source from origin"),
    "target": _words("target to destination"),
    "weight": _words("weight strength value"),
    "lender": _words("lender lender_name standardized_lender_name creditor lending_bank"),
    "borrower": _words("borrower borrower_name debtor counterparty borrowing_bank"),
    "amount": _words("amount exposure claims claim value"),
    "facility": _words("facility facility_id facilityid tranche_id loan_id deal_id transaction_id"),
    "start": _words(
        "start start_date facilitystartdate signing_date signed begin commitment_date from "
        "commitment_year"
    ),
    "end": _words("end end_date facilityenddate maturity_date until to"),
    "role": _words("role lender_role lenderrole"),
}
# What a column of values may say that it holds: a role, or one of these, or a balance sheet item.
ADJUSTED, CLOSE, VALUE, UNUSED = "adjusted", "close", "value", "unused"
FIELD_WORDS = {
    ADJUSTED: _words(
        "adj_close adjusted_close adjclose close_adj closeadj adj_price adjusted_price adjusted "
        "tot_return_ind total_return_index tot_return_index_gross_dvds"
    ),
    CLOSE: _words(
        "close close_price closing_price clspric px_last close_last schlusskurs schluss cloture "
        "cierre закрытие price prices share_price price_index closing_index_value kurs zuletzt "
        "dernier ultimo цена last_price prccd prccm last"
    ),
    "returns": _words("returns return log_return daily_return ret"),
    "caps": _words(
        "caps cap market_cap marketcap mcap mkt_cap mktcap cur_mkt_cap market_value market_val "
        "market_capitalisation market_capitalization"
    ),
    "cds": _words("cds cds_spread"),
    "ratings": _words("ratings rating credit_rating"),
    "scores": _words("scores score risk_score"),
    **{field: (field,) for field in BALANCE_FIELDS},
    "assets": _words("assets total_assets bs_tot_asset atq"),
    "equity": _words("equity total_equity book_equity shareholders_equity net_worth ceqq"),
    "liabilities": _words("liabilities total_liabilities bs_tot_liab2 ltq"),
    "short_term_debt": _words("short_term_debt short_term_borrowings bs_st_borrow dlcq"),
    "long_term_debt": _words("long_term_debt long_term_borrowings bs_lt_borrow dlttq"),
    "bad_loans": _words("bad_loans non_performing_loans npl gross_npa gross_npas"),
    VALUE: _words("value values obs_value level px_mid"),
    UNUSED: _words(
        "open high low volume vol turnover change change_pct vwap ltp series prev_close prevclose "
        "open_price high_price low_price px_open px_high px_low px_volume opnpric hghpric lwpric "
        "dividends stock_splits capital_gains erster eroffnung hoch tief stuecke volumen umsatz "
        "shares_traded no_of_trades 52w_h 52w_l currency"
    ),
}
_FIELDS = {word: field for field, words in FIELD_WORDS.items() for word in words}
_RANKS = {word: rank for rank, word in enumerate(_FIELDS)}
ROW_NUMBER_WORDS = ("", "unnamed_0", "index", "id", "x", "row", "no", "s_no", "sr_no", "sl_no")
TOTAL_WORDS = ("total", "totals", "grand_total", "sum", "subtotal")
KEY_WORDS = frozenset(word for words in COLUMN_WORDS.values() for word in words)

_UNIT_WORDS = {
    "thousands": "thousand thousands 000",
    "lakh": "lakh lakhs",
    "millions": "million millions mn mm m",
    "crore": "crore crores cr",
    "billions": "billion billions bn",
}
_ROLE_NAMES = {
    "prices": r"prices?|closes?|quotes",
    "returns": r"returns?",
    "caps": r"caps|mcaps?|market_?(cap|value)s?|capitali[sz]ations?",
    "cds": r"cds",
    "ratings": r"ratings?",
    "scores": r"scores?",
    "index": r"index|indices",
    "states": r"states|state_variables",
    "macro": r"macro|fred_?md",
    "links": r"links|edges|adjacency",
    "exposures": r"exposures?|claims|interbank",
    "mergers": r"mergers?|(lender_)?aliases",
    "crises": r"cris[ie]s",
}
_INDEX = re.compile(
    r"(^|_)(nifty|banknifty|sensex|s_?p_?500|spx|gspc|stoxx|eurostoxx|dax|ftse|cac_?40|nikkei|topix"
    r"|hang_seng|msci_world|imoex|dow_jones|djia|nasdaq_(100|composite)|russell_\d+|kbw)(\d|_|$)"
    r"|^(market|index|market_index|benchmark)$"
)
# A pattern in a variable's name, and the kind that suits it.
_STATES = (
    (re.compile(r"(^|_|india)(vix|vstoxx|vdax)|volatility"), "level"),
    (re.compile(r"(^|_)spread(_|$)"), "level"),
    (
        re.compile(
            r"^dex[a-z]{4}$|^((usd|eur|gbp|inr|jpy|chf|cny|rub)_?){2}(_x)?$|^[a-z]{3}_x$"
            r"|exchange_rate|_(curncy|comdty)$|(^|_)(brent|wti|crude)(_|$)"
        ),
        "price",
    ),
    (
        re.compile(
            r"(^|_)(yield|rate|t_?bill)(_|$)|[a-z]ibor|^(dgs|usgg)\d|_govt$|^dtb\d|^(tnx|irx)$"
        ),
        "change",
    ),
)


def field_of(heading: str) -> str | None:
    field = _FIELDS.get(as_key(heading))
    # "Gross NPA (%)" is a ratio, and no amount.
    return UNUSED if "%" in heading and field in ("caps", *BALANCE_FIELDS) else field


def unit_in(heading: str) -> str:
    """The unit of money that a heading such as "Assets (₹ crore)" names; or ""."""
    words = set(re.findall(r"[a-z]+|000", heading.lower().partition("(")[2]))
    return next((unit for unit, names in _UNIT_WORDS.items() if words & set(names.split())), "")


def rank_of(heading: str) -> int:
    return _RANKS.get(as_key(heading), len(_RANKS))


def named_role(name: str) -> str:
    """The role, or balance sheet item, that a file, sheet or folder is named after; or ""."""
    key = as_key(name)
    if key in ROLES:
        return key
    return field if (field := field_of(key) or "") in BALANCE_FIELDS else ""


def hinted_role(name: str, whole: bool = False) -> str:
    """The one role that a name such as "bank_mcap_2020" mentions; or "". With `whole`, the
    name must say nothing else."""
    key = as_key(name)
    if whole:
        return next((role for role, words in _ROLE_NAMES.items() if re.fullmatch(words, key)), "")
    found = [role for role, words in _ROLE_NAMES.items() if re.search(f"(^|_)({words})(_|$)", key)]
    return found[0] if len(found) == 1 else ""


@lru_cache(maxsize=50_000)
def market_role(name: str) -> tuple[str, str] | None:
    """The role and kind of a series that is known by its name not to be a firm."""
    key = as_key(name)
    if re.search(r"(^|_)cds(_|$)", key) and key.endswith("_corp"):
        return "cds", ""
    for pattern, kind in _STATES:
        if pattern.search(key):
            return "states", kind
    if name.startswith("^") or name.endswith(" Index") or _INDEX.search(key):
        return "index", ""
    return None


_DATE_IN_NAME = re.compile(
    r"(?<![0-9])(\d\d[-_.]\d\d[-_.](19|20)\d\d|(19|20)\d\d([-_.]?(\d\d?|q[1-4])){0,2})(?![0-9])"
    r"|(?<![a-z])(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(tember)?"
    r"|oct(ober)?|nov(ember)?|dec(ember)?)(?![a-z])| \(\d+\)",
    re.IGNORECASE,
)
_NOISE = re.compile(
    r"^Quote-Equity-|-(EQ|BE)-\d.*$|^(?i:yahoo|yfinance|investing|ariva|stooq)(_[a-z]+)*_(?=[A-Z])"
    r"|(?i:[ _-]+(historical[ _]data|stock[ _]price[ _]history|history|daily|prices?|returns?|caps"
    r"|cds|ratings?|balance[ _]sheets?))$| \(\d+\)$|(?<=\D)[ _-]+(19|20)\d\d([-_]?\d\d){0,2}$"
)
_SPAN = re.compile(
    r"(?i)^\d\d-\d\d-\d{4}-to-\d\d-\d\d-\d{4}-|-(all|eq)-n$"
    r"|_(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(_?\d\d(\d\d)?)?$"
)


def without_dates(file_name: str) -> str:
    """What this month's file name and next month's have in common."""
    return _DATE_IN_NAME.sub("", file_name).casefold()


def series_name(file_stem: str) -> str:
    """The firm or variable that a file is named after; "" for a name such as data or 2019."""
    if re.search(r"(?i)russell.2000$", file_stem):
        return file_stem
    name = _SPAN.sub("", file_stem)
    name = _NOISE.sub("", _NOISE.sub("", name)).strip()
    nameless = re.fullmatch(
        r"(19|20)\d\d([-_q]?\d\d?){0,2}|data|export|table|download|history", name.lower()
    )
    return "" if nameless else name


def date_in(file_name: str) -> str:
    """The day or quarter in a file's name, if it has its year first; or ""."""
    found = re.search(r"(?i)(19|20)\d\d(-\d\d-\d\d|\d{4}|[-_]?q[1-4])(?!\d)", file_name)
    return found[0].replace("_", "") if found else ""
