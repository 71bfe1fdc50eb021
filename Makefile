# QGIS's Python modules belong to the system's interpreter, whatever python3 is on PATH.
PYTHON := /usr/bin/python3
TOOLS := .venv/bin/python -m
ONLY := *
export QT_QPA_PLATFORM := offscreen

.PHONY: docs names models catalogs help demo test test-3.44 lint package bench setup setup-run

help:
	@echo "make demo      run the worked examples in QGIS; results in build/demo"
	@echo "make test      run the tests (ARGS='tests/core -k hansen' picks some)"
	@echo "make test-3.44 run them on conda-forge's QGIS 3.44 (needs micromamba)"
	@echo "make lint      ruff, mypy and Bandit"
	@echo "make catalogs  bring the Czech and Slovak catalogs in step with the source"
	@echo "make package   write dist/smernik-<version>.zip"
	@echo "make docs      write docs/reference.md from the algorithms"
	@echo "make names     record new public names"
	@echo "make models    write examples/models (needs QGIS 3.22)"
	@echo "make bench     measure speed and memory (ONLY=classical, SCALE=0.1, ARGS='--match hansen')"

setup-run:
	@bash scripts/setup.sh run

setup:
	@bash scripts/setup.sh

demo: setup-run
	@$(PYTHON) scripts/demo.py

test: setup
	$(TOOLS) pytest -ra --numprocesses auto --maxprocesses 4 $(ARGS)

test-3.44:
	bash scripts/with-qgis-3.44.sh python -m pytest -ra --numprocesses auto --maxprocesses 4 $(ARGS)

lint: setup
	$(TOOLS) ruff check .
	$(TOOLS) ruff format --check .
	bash scripts/typecheck.sh
	$(TOOLS) bandit --quiet --configfile pyproject.toml --recursive .

# Packaging needs only the standard library, so any Python will do.
package:
	@$(firstword $(wildcard $(PYTHON)) python3) scripts/package.py

bench: setup-run
	@status=0; for file in benchmarks/*/bench_$(ONLY).py; do \
		PYTHONPATH=benchmarks$${PYTHONPATH:+:$$PYTHONPATH} $(PYTHON) $$file $(if $(SCALE),--scale $(SCALE)) $(ARGS) || status=1; \
	done; exit $$status

catalogs: setup-run
	@$(PYTHON) scripts/catalogs.py

docs: setup-run
	@$(PYTHON) scripts/reference.py

names: setup-run
	@$(PYTHON) scripts/public_names.py

models: setup-run
	@$(PYTHON) scripts/make_models.py
