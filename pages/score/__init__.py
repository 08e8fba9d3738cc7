"""Risk score: where Das's score comes from."""
