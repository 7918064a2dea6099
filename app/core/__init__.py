"""What every calculation stands on: units, models, the record of working and errors."""
