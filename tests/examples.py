"""Running the example in a public function's docstring."""

import doctest

import sysrisk


def run_example(name):
    parsed = doctest.DocTestParser().get_doctest(getattr(sysrisk, name).__doc__, {}, name, None, 0)
    assert any(f"sysrisk.{name}(" in example.source for example in parsed.examples[1:])
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(parsed).failed
