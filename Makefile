PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
# The matrices are small, and threads only get in each other's way.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: book test refresh lint lab benchmarks check-install

book: .venv/installed  ## execute every notebook and build _build/html
	rm -rf _build
	.venv/bin/jupyter-book build . --warningiserror --keep-going

test: .venv/installed  ## tests, doctests, and the notebooks against their stored outputs
	.venv/bin/pytest
	.venv/bin/pytest --nbval --nbval-current-env --nbval-sanitize-with book/nbval.cfg book/*.ipynb

refresh: .venv/installed  ## store the notebooks' outputs anew
	.venv/bin/python tools/refresh_outputs.py

lint: .venv/installed
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

lab: .venv/installed  ## open the chapters in JupyterLab
	.venv/bin/jupyter lab book

benchmarks: .venv/installed
	.venv/bin/pip install --quiet -r benchmarks/requirements.txt
	for name in determinants tracy_widom joint wishart; do .venv/bin/python benchmarks/$$name.py || exit; done

check-install: .venv/installed  ## install outside the checkout, from a wheel and from git
	.venv/bin/python tools/check_install.py

.venv/installed: requirements.txt constraints.txt pyproject.toml
	test -d .venv || $(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet -r requirements.txt
	touch $@
