# `make table` and `make test` do all the set-up that they need.

PYTHON ?= python3
PYTHONS ?= $(PYTHON)
VENV := .venv
RUN := PATH="$(CURDIR)/$(VENV)/bin:$$PATH"
PIP := $(VENV)/bin/python -m pip --quiet --disable-pip-version-check

SOURCES := meson.build meson.options pyproject.toml $(wildcard fortran/* popt/*.py popt/*/*.py popt/*/*/*.py popt/*/*.csv popt/*/*.jsonl)

.PHONY: table test lint check-fortran check-builds check-wheels reference-outputs
.PHONY: benchmark benchmark-everyday benchmark-problems benchmark-reproduction benchmark-mutants

table: $(VENV)/.popt
	@$(RUN) popt table 2

# The tests run on the installed package, as a user's code would.
test: $(VENV)/.popt $(VENV)/.extra-test
	$(RUN) OPENBLAS_NUM_THREADS=1 pytest --quiet --numprocesses auto

lint: $(VENV)/.extra-lint $(VENV)/.extra-test
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

check-fortran:
	@sh tools/require.sh gfortran ftnchek
	sh tools/check_fortran.sh

check-builds: $(VENV)/.popt $(VENV)/.extra-test
	$(RUN) python tools/check_builds.py $(BUILDS)

check-wheels:
	@sh tools/require.sh cc gfortran python
	sh tools/check_wheels.sh $(PYTHONS)

reference-outputs: $(VENV)/.popt
	$(RUN) python tools/reference_outputs.py reference_outputs

benchmark: $(VENV)/.popt $(VENV)/.extra-benchmark
	$(RUN) python benchmarks/speed.py

benchmark-everyday: $(VENV)/.popt $(VENV)/.extra-benchmark
	$(RUN) python benchmarks/everyday.py

benchmark-problems: $(VENV)/.popt $(VENV)/.extra-benchmark
	$(RUN) python benchmarks/s2mpj.py
	$(RUN) python benchmarks/s2mpj_bounded.py

benchmark-reproduction: $(VENV)/.popt $(VENV)/.extra-plot
	$(RUN) python benchmarks/reproduction.py

benchmark-mutants: $(VENV)/.popt
	$(RUN) python benchmarks/mutants.py

$(VENV)/.tools:
	@sh tools/require.sh cc gfortran python
	$(PYTHON) -m venv $(VENV)
	$(PIP) install 'meson-python>=0.18' ninja 'numpy>=2.0'
	@touch $@

$(VENV)/.popt: $(VENV)/.tools $(SOURCES)
	$(RUN) $(PIP) install --no-build-isolation --config-settings=build-dir=build/venv .
	@touch $@

$(VENV)/.extra-%: $(VENV)/.tools pyproject.toml
	$(RUN) $(PIP) install --no-build-isolation --config-settings=build-dir=build/venv '.[$*]'
	@touch $@

export PYTHON
