# `make run` and `make test` need only Python 3.11 or later. Each sets up .venv as far as it needs.

PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
PORT ?= 8000
BIN := .venv/bin

.PHONY: run test lint format messages wheel lock

run: .venv/.installed
	@exec $(BIN)/python manage.py serve --demo --port $(PORT)

# The search is compiled first, so that no test waits for the compiler. ARGS go to pytest.
test: export NUMBA_CACHE_DIR ?= $(CURDIR)/.pytest_cache/numba
test: .venv/.installed-dev
	$(BIN)/python -c 'from scheduler.engine.solve import warm_up; warm_up()'
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

format: .venv/.installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

# Needs GNU gettext. The file holds no line numbers or date, so it changes only when a message does.
NOT_OURS := $(addprefix --ignore ,.venv benchmarks build data dist docs tests)
messages: .venv/.installed
	$(BIN)/python manage.py makemessages --locale pt_BR --add-location file --no-obsolete --no-wrap $(NOT_OURS)
	cd timetabling/locale/pt_BR/LC_MESSAGES && grep -v '^"POT-Creation-Date' django.po > undated && mv undated django.po
	$(BIN)/python manage.py compilemessages --locale pt_BR $(NOT_OURS)

wheel: .venv/.installed-dev
	$(BIN)/hatchling build --target wheel

# Pins the newest versions that pyproject.toml allows. Run it on the oldest Python that is supported.
lock:
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/pip install --quiet .
	build/lock/bin/pip freeze --exclude timetabling > requirements.txt
	build/lock/bin/pip install --quiet --constraint requirements.txt '.[dev]'
	(echo '-r requirements.txt'; build/lock/bin/pip freeze --exclude timetabling | grep -vxFf requirements.txt) > requirements-dev.txt

$(BIN)/pip:
	$(or $(PYTHON),$(error Python 3.11 or later is needed. Name yours with PYTHON=)) -m venv .venv

.venv/.installed: requirements.txt | $(BIN)/pip
	@echo "Installing the pinned packages into .venv. This takes a minute or two, once."
	$(BIN)/pip install --quiet --requirement requirements.txt
	@touch $@

.venv/.installed-dev: requirements-dev.txt .venv/.installed
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	@touch $@
