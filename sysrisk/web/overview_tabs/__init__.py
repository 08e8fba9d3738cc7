"""The tabs of the Overview page, and the Bank page, which rests on the same result."""
