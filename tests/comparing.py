"""Equality of whole results, to the last digit."""

import dataclasses

import numpy as np
import pandas as pd

import sysrisk


def assert_identical(found, expected):
    assert type(found) is type(expected)
    if isinstance(expected, pd.DataFrame):
        pd.testing.assert_frame_equal(found, expected, check_exact=True, check_freq=False)
    elif dataclasses.is_dataclass(expected):
        assert_identical(
            *(
                {f.name: getattr(v, f.name) for f in dataclasses.fields(v)}
                for v in (found, expected)
            )
        )
    elif isinstance(expected, sysrisk.Note):
        assert vars(found) == vars(expected)
    elif isinstance(expected, dict):
        assert_identical(list(found.items()), list(expected.items()))
    elif isinstance(expected, list | tuple):
        for one, other in zip(found, expected, strict=True):
            assert_identical(one, other)
    else:
        np.testing.assert_equal(found, expected)
