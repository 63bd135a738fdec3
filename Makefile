# Each target first sets up .venv from the versions pinned in constraints.txt.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: help reproduce lab test pytest test-newest refresh site bench pins
.PHONY: check-wheel check-released check-colab check-browser

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1	/p' Makefile | expand -t 16

reproduce: $(VENV)/.core ## run the notebooks and print the verdict on every claim
	@$(BIN)/hubwheel reproduce notebooks --figures paper_figures

lab: $(VENV)/.core ## open the notebooks in JupyterLab
	$(BIN)/hubwheel lab notebooks

test: $(VENV)/.test ## ruff, mypy, pytest with doctests, and strict nbval
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/pytest -q -n auto --maxprocesses 4
	HUBWHEEL_QUIET=1 $(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadscope --nbval --nbval-current-env notebooks

pytest: $(VENV)/.test ## pytest alone
	$(BIN)/pytest -q -n auto --maxprocesses 4

test-newest: $(VENV)/.core ## pytest on the newest Python here, if it is newer than .venv's
	@newest=$$($(BIN)/python tools/find_python.py) || exit 1; \
	if [ -z "$$newest" ]; then echo "NOT RUN: no Python here is newer than $(VENV)'s."; \
	else $(MAKE) --no-print-directory pytest PYTHON="$$newest" VENV="build/$${newest##*/}"; fi

refresh: $(VENV)/.core ## save fresh outputs, figures and tables (or only ONLY=notebooks/03*)
	$(BIN)/python tools/refresh.py $(ONLY)

site: $(VENV)/.site ## build the book in site/
	rm -rf site
	$(BIN)/sphinx-build -q -W --keep-going -c docs -d site/.doctrees . site
	rm -rf jupyter_execute site/.doctrees

check-wheel: $(VENV)/.test ## install a wheel outside the checkout and try its commands
	$(BIN)/python tools/check_wheel.py

check-released: $(VENV)/.core ## run earlier releases' notebooks on today's library
	$(BIN)/python tools/check_released.py

check-colab: $(VENV)/.core ## install beside Colab's versions, and run the series on them
	$(BIN)/python tools/check_colab.py

check-browser: site $(VENV)/.browser ## drive the book and JupyterLab in Chromium (or ONLY=frames)
	$(BIN)/python tools/check_browser.py $(ONLY)

bench: $(VENV)/.bench ## time the solvers beside their peers and the release (ONLY=wheels, ARGS=--help)
	$(BIN)/python benchmarks/run.py $(ONLY) $(ARGS)

pins: $(VENV)/.core ## pin what pyproject.toml needs (UPGRADE=--upgrade takes the newest)
	$(INSTALL) uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras $(UPGRADE) \
		--no-header --no-annotate --output-file constraints.txt pyproject.toml

$(VENV)/.core: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: set PYTHON=")'
	@echo "Setting up $(VENV); the first time takes a minute or two."
	@test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	@$(INSTALL) -e .
	@touch $@

$(VENV)/.%: $(VENV)/.core
	$(INSTALL) -e '.[$*]'
	@touch $@
