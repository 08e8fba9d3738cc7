"""What every part builds on: settings, results, figures, notes, errors and long work."""
