PYTHON ?= python3
SECONDS ?= 300
MINUTES ?= 10
BIN := .venv/bin
# Where Python writes no bytecode by itself, every start of a program would compile it all again.
COMPILE := $(BIN)/python -m compileall -q pyscore

# What Qt and the default fonts need on Debian and Ubuntu, and what the tests need besides.
RUN_PACKAGES := fonts-crosextra-carlito fonts-liberation libdbus-1-3 libegl1 libfontconfig1 libgl1 \
	libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-shape0 \
	libxcb-xkb1 libxkbcommon-x11-0
TEST_PACKAGES := gcc git iproute2 jackd2 libasound2-plugins libc6-dev libxml2-utils puredata puredata-dev xdotool xvfb \
	$(shell command -v node >/dev/null || echo nodejs)
VENV_PACKAGE := $(shell $(PYTHON) -c "import ensurepip" 2>/dev/null || echo python3-venv)

.PHONY: demo test quick bench reference fuzz run-packages test-packages

demo: run-packages .venv/installed
	$(BIN)/pyscore play

test: test-packages .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(COMPILE)
	$(BIN)/pytest --numprocesses 2 --dist worksteal

quick: .venv/installed-for-tests
	$(BIN)/pytest --quick --quiet -rfE --numprocesses 2 --dist worksteal --ignore tests/notation/test_repertoire.py

bench: test-packages .venv/installed
	$(BIN)/python benchmarks/all.py $(MINUTES)

reference: .venv/installed
	$(BIN)/python docs/make_reference.py > docs/reference.md

fuzz: .venv/installed-for-tests
	$(BIN)/pip install --quiet --editable '.[fuzz]'
	for target in script map gmn packet; do \
		$(BIN)/python tests/fuzzing/run_atheris.py $$target .venv/fuzzing -max_total_time=$(SECONDS) || exit 1; \
	done

run-packages:
	@sh .ci/install-packages $(VENV_PACKAGE) $(RUN_PACKAGES)

test-packages:
	@sh .ci/install-packages $(VENV_PACKAGE) $(RUN_PACKAGES) $(TEST_PACKAGES)

$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'pyscore needs Python 3.11 or later: run make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	$(COMPILE)
	@touch $@

.venv/installed-for-tests: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[test]'
	@touch $@ .venv/installed
