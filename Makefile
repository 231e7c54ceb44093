# Each target sets up .venv by itself. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin

# The install links each source file. So it is redone only when one comes or goes, which changes
# its folder, or when a compiled one changes.
PACKAGES := derive generated runtime templates
INPUTS := pyproject.toml setup.py \
	$(shell find $(PACKAGES) -name __pycache__ -prune -o \( -type d -o -name '*.pyx' -o -name '*.px[di]' \) -print)
INSTALL := $(BIN)/python -m pip install --quiet --config-settings editable_mode=strict --editable
# Each worker takes a long stretch of the tests, so that two seldom wait for the same kernel.
PYTEST := $(BIN)/pytest -n auto --dist worksteal

.PHONY: demo test quick lowest lint docs pictures wheel generate bench bench-monai bench-stiff bench-pyclaw clean

demo: .venv/product
	$(BIN)/rdec demo

test: .venv/test
	$(PYTEST)

quick: .venv/test
	$(PYTEST) -m quick

lowest:
	PYTHON=$(PYTHON) .ci/lowest

lint: .venv/test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p rdec.derive -p rdec.runtime

docs: .venv/test
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --keep-going docs build/site

pictures: .venv/product
	$(BIN)/python docs/pictures.py

# One for any Linux with this C library or a later one, in dist/.
wheel: | $(BIN)/python
	$(BIN)/python -m pip install --quiet auditwheel build patchelf
	rm -rf build/wheel
	$(BIN)/python -m build --outdir build/wheel
	PATH="$(BIN):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl

generate: .venv/product
	$(BIN)/python -m rdec.derive.codegen.prebuilt generated

bench: .venv/bench
	$(BIN)/python benchmarks/derivation.py
	$(BIN)/python benchmarks/burgers.py
	$(BIN)/python benchmarks/residual.py
	$(BIN)/python benchmarks/parallel.py
	$(BIN)/python benchmarks/shock_cost.py
	$(BIN)/python benchmarks/overheads.py
	$(BIN)/python benchmarks/accuracy.py
	$(BIN)/python benchmarks/scipy_suite.py
	$(BIN)/python benchmarks/evaluations.py
	$(BIN)/python benchmarks/symbolic.py
	$(BIN)/python benchmarks/work_precision.py docs/work_precision.png

# DATA is the folder of the experiment's files.
bench-monai: .venv/bench
	$(BIN)/python benchmarks/monai.py $(DATA)

# numbalsoda and PyClaw are built from their source, with gfortran.
bench-stiff: .venv/bench
	$(BIN)/python -m pip install --quiet --no-deps numbalsoda
	$(BIN)/python benchmarks/stiff.py

bench-pyclaw: .venv/product
	$(BIN)/python -m pip install --quiet clawpack six
	$(BIN)/python benchmarks/time_to_error.py docs/time_to_error.png

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade pip

.venv/product: $(INPUTS) | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/test .venv/bench: $(INPUTS) | $(BIN)/python
	$(INSTALL) '.[$(@F)]'
	touch $@ .venv/product
