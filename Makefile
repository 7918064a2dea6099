PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -n 2 --dist loadfile
PAGE_DETAILS := $(filter-out %/test_journey.py,$(wildcard tests/browser/test_*.py))
LONG := tests/batches/test_workers.py tests/batches/test_stalls.py tests/test_examples.py tests/test_manual.py \
	tests/lab/test_real_files.py tests/climate/test_real_records.py tests/api/test_heavy_work.py \
	tests/api/test_extreme_values.py tests/api/test_operation.py tests/api/test_teams.py tests/test_run_command.py \
	tests/report/test_documents.py tests/slab/test_sizing.py tests/floor/test_floor.py \
	tests/plate/verification/test_verified_design.py tests/report/test_stored_runs.py tests/lab/test_spreadsheet.py
# Schemathesis gives every route's test one name, so xdist would run only the first.
FUZZING := tests/api/test_fuzzing.py
LOCK := uv pip compile pyproject.toml --universal --python-version 3.11 --no-header --no-annotate --quiet

.PHONY: setup serve test test-page test-long lint generated lock

setup: .venv/.dev

serve: .venv/.run
	$(BIN)/claymound serve

test: .venv/.dev
	$(PYTEST) -m 'not slow' $(addprefix --ignore=,$(PAGE_DETAILS) $(LONG) $(FUZZING))

# These two are kept apart so that `make test`, which has the page's whole journey, stays under three minutes.
test-page: .venv/.dev
	$(PYTEST) $(PAGE_DETAILS)

test-long: .venv/.dev
	$(PYTEST) $(LONG)
	$(PYTEST) -m slow $(addprefix --ignore=,$(PAGE_DETAILS) $(LONG) $(FUZZING))
	$(BIN)/pytest -q $(FUZZING)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	.ci/lint-js

# Rewrites the committed files that tests hold equal to the code.
generated: .venv/.dev
	$(BIN)/python -m tests.published.document
	$(BIN)/python -m tests.api.compatibility
	$(BIN)/python -m tests.python.stub
	$(BIN)/python -m tests.warning_catalogue

# Needs uv. Run it after changing the dependencies in pyproject.toml.
lock:
	$(LOCK) --extra dev -o requirements-dev.lock
	$(LOCK) -c requirements-dev.lock -o requirements.lock

.venv/.run: requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps -r requirements.lock -e .
	$(BIN)/python -m compileall -q app migrations
	touch $@

.venv/.dev: requirements-dev.lock .venv/.run
	$(BIN)/pip install --quiet --no-deps -r requirements-dev.lock
	touch $@
