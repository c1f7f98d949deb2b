# `make table` and `make test` do all the set-up that they need.

PYTHON ?= python3
PYTHONS ?= $(PYTHON)
VENV := .venv
RUN := PATH="$(CURDIR)/$(VENV)/bin:$$PATH"
PIP := $(VENV)/bin/python -m pip --quiet --disable-pip-version-check
# On a Python too new for the locked versions to have wheels, `make test LOCK=` takes the latest.
LOCK ?= tools/locked.txt
LOCKED_GROUPS := build test clients browser lint docs
INSTALL = $(PIP) install --only-binary :all: $(addprefix --constraint ,$(LOCK))
PYTEST := $(RUN) OPENBLAS_NUM_THREADS=1 pytest --quiet --numprocesses auto --dist worksteal

SOURCES := meson.build meson.options pyproject.toml fortran \
	$(shell find fortran popt -type f ! -name '*.pyc' ! -name '.*')

.PHONY: table test test-slow test-clients lock lint check-fortran check-builds check-wheels reference-outputs
.PHONY: docs pictures test-browser test-disturbed check-platforms check-no-compiler
.PHONY: benchmark benchmark-everyday benchmark-imprecise benchmark-libraries benchmark-problems benchmark-reproduction benchmark-mutants

table: $(VENV)/.popt
	@$(RUN) popt table 2

# The tests run on the installed package, as a user's code would.
test: $(VENV)/.popt $(VENV)/.group-test
	$(PYTEST) -m "not slow"

test-slow: $(VENV)/.popt $(VENV)/.group-test
	$(PYTEST) -m slow

# The tests again for each seed, with exp, ** and matrix products rounded as another machine might.
SEEDS ?= 1
test-disturbed: $(VENV)/.popt $(VENV)/.group-test
	for seed in $(SEEDS); do \
		echo "Seed $$seed"; \
		POPT_DISTURB=$$seed PYTHONPATH="$(CURDIR)/tests/disturbed" $(PYTEST) $(TESTS) || exit 1; \
	done

test-clients: $(VENV)/.popt $(VENV)/.group-test $(VENV)/.group-clients
	$(PYTEST) tests/clients

test-browser: $(VENV)/.popt $(VENV)/.group-test $(VENV)/.group-browser
	@[ -n "$$CHROMIUM" ] || sh tools/require.sh chromium
	$(PYTEST) tests/browser

# The manual as a site. It is built from nothing each time, so that no warning is hidden by a cache.
docs: $(VENV)/.popt $(VENV)/.group-docs
	rm -rf build/docs build/doctrees
	$(RUN) sphinx-build --quiet --fail-on-warning --conf-dir docs --doctree-dir build/doctrees . build/docs
	@echo "Open build/docs/index.html"

pictures: $(VENV)/.popt $(VENV)/.group-test
	$(RUN) python tools/pictures.py

lint: $(VENV)/.group-build $(VENV)/.group-lint $(VENV)/.group-test
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

check-fortran:
	@sh tools/require.sh gfortran ftnchek
	sh tools/check_fortran.sh

check-builds: $(VENV)/.popt $(VENV)/.group-test
	$(RUN) python tools/check_builds.py $(BUILDS)

check-platforms: $(VENV)/.pip
	$(RUN) python tools/check_platforms.py $(PLATFORMS)

check-no-compiler: $(VENV)/.popt
	$(RUN) sh tools/check_no_compiler.sh

check-wheels:
	@sh tools/require.sh cc gfortran python
	sh tools/check_wheels.sh $(PYTHONS)

reference-outputs: $(VENV)/.popt
	$(RUN) python tools/reference_outputs.py reference_outputs

benchmark: $(VENV)/.popt $(VENV)/.group-benchmark
	$(RUN) python benchmarks/speed.py

benchmark-everyday: $(VENV)/.popt $(VENV)/.group-benchmark
	$(RUN) python benchmarks/everyday.py

benchmark-imprecise: $(VENV)/.popt $(VENV)/.group-benchmark
	$(RUN) python benchmarks/imprecise.py
	$(RUN) python benchmarks/standard_errors.py

benchmark-libraries: $(VENV)/.popt $(VENV)/.group-benchmark
	$(RUN) python benchmarks/library_calls.py

benchmark-problems: $(VENV)/.popt $(VENV)/.group-benchmark
	$(RUN) python benchmarks/s2mpj.py --full
	$(RUN) python benchmarks/s2mpj_bounded.py
	$(RUN) python benchmarks/s2mpj_bounded.py 2

benchmark-reproduction: $(VENV)/.popt $(VENV)/.group-test
	$(RUN) python benchmarks/reproduction.py

benchmark-mutants: $(VENV)/.popt
	$(RUN) python benchmarks/mutants.py

# Lock the groups, for every platform and every Python from 3.10. LOCK_FLAGS=--upgrade renews them.
lock: $(VENV)/.group-build
	$(PIP) install uv
	$(RUN) uv pip compile --quiet --universal --python-version 3.10 --no-annotate $(LOCK_FLAGS) \
		--custom-compile-command 'make lock' --output-file tools/locked.txt \
		$(addprefix --group ,$(LOCKED_GROUPS))

$(VENV)/.pip:
	@sh tools/require.sh cc gfortran python
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --upgrade pip
	@touch $@

# A group of pyproject.toml. Building a package from source is what fails on a new machine, so
# only wheels are taken.
$(VENV)/.group-%: $(VENV)/.pip pyproject.toml $(LOCK)
	$(INSTALL) --group $*
	@touch $@

# The exception: lifelines needs autograd-gamma, which is pure Python but has no wheel.
$(VENV)/.group-clients: INSTALL += --no-binary autograd-gamma

$(VENV)/.popt: $(VENV)/.group-build $(SOURCES)
	$(RUN) $(PIP) install --no-build-isolation --no-deps --config-settings=build-dir=build/venv \
		--config-settings=setup-args=-Dcore=enabled .
	@touch $@

export PYTHON
