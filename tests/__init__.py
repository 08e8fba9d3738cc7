"""Playwright waits on a bare expression by calling `eval` again and again, which the dashboard's
content security policy forbids. A function is read only once, so each expression is made one. The
tests thus run under the real policy."""

import re

from playwright.sync_api import Page

FUNCTION = re.compile(r"\s*(async\b|function\b|(\w+|\([^()]*\))\s*=>)")
_wait = Page.wait_for_function


def _wait_without_eval(page, expression, **options):
    function = expression if FUNCTION.match(expression) else f"() => ({expression})"
    return _wait(page, function, **options)


Page.wait_for_function = _wait_without_eval
