"""The polar method. `survey.polar_survey` runs it."""
