# Each target first sets up .venv from the versions pinned in constraints.txt.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: help reproduce lab test refresh site check-wheel check-browser bench pins

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1	/p' Makefile | expand -t 16

reproduce: .venv/.core ## run the notebooks and print the verdict on every claim
	@$(BIN)/hubwheel reproduce notebooks --figures paper_figures

lab: .venv/.core ## open the notebooks in JupyterLab
	$(BIN)/hubwheel lab notebooks

test: .venv/.test ## ruff, mypy, pytest with doctests, and strict nbval
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/pytest -q -n auto --maxprocesses 4
	HUBWHEEL_QUIET=1 $(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadscope --nbval --nbval-current-env notebooks

refresh: .venv/.core ## save fresh outputs, figures and tables (or only ONLY=notebooks/03*)
	$(BIN)/python tools/refresh.py $(ONLY)

site: .venv/.site ## build the book in site/
	rm -rf site
	$(BIN)/sphinx-build -q -W --keep-going -c docs -d site/.doctrees . site
	rm -rf jupyter_execute site/.doctrees

check-wheel: .venv/.test ## install a wheel outside the checkout and try its commands
	$(BIN)/python tools/check_wheel.py

check-browser: site .venv/.browser ## drive JupyterLab and the book in Chromium
	$(BIN)/python tools/check_browser.py

bench: .venv/.bench ## time the solvers beside their peers (or only ONLY=curve)
	$(BIN)/python benchmarks/run.py $(ONLY)

pins: .venv/.core ## pin what pyproject.toml needs (UPGRADE=--upgrade takes the newest)
	$(INSTALL) uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras $(UPGRADE) \
		--no-header --no-annotate --output-file constraints.txt pyproject.toml

.venv/.core: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: set PYTHON=")'
	@echo "Setting up .venv; the first time takes a minute or two."
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(INSTALL) -e .
	@touch $@

.venv/.%: .venv/.core
	$(INSTALL) -e '.[$*]'
	@touch $@
